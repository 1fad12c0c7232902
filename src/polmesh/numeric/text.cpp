#include "polmesh/numeric/text.hpp"

#include <algorithm>
#include <array>

namespace polmesh {

std::string_view trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 9> kSpaces{" ",      "\t",     "\r",     "\n",    "\u00a0",
                                                    "\u2009", "\u202f", "\u200b", "\ufeff"};
  const auto visible = [](char c) { return c > ' ' && c <= '~'; };
  for (std::size_t before = 0; before != text.size() && !text.empty();) {
    if (visible(text.front()) && visible(text.back())) break;
    before = text.size();
    for (const auto space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string with_ascii_minus(std::string_view text) {
  return replaced(replaced(text, "\u2212", "-"), "\u2013", "-");
}

bool all_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (auto at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
    pieces.emplace_back(trimmed(text.substr(0, at)));
    text.remove_prefix(at + 1);
  }
  pieces.emplace_back(trimmed(text));
  return pieces;
}

std::string joined(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string text;
  for (const auto& piece : pieces) {
    if (&piece != &pieces.front()) text += separator;
    text += piece;
  }
  return text;
}

void add_once(std::vector<std::string>& list, const std::string& text) {
  if (std::ranges::count(list, text) == 0) list.push_back(text);
}

std::string positional_text(bool negative, std::string digits, int place) {
  const int exponent = place + static_cast<int>(digits.size()) - 1;
  if (place > 0 || exponent < -4) {
    if (digits.size() > 1) digits.insert(1, 1, '.');
    digits += 'e' + std::to_string(exponent);
  } else if (exponent < 0) {
    digits.insert(0, -exponent, '0').insert(1, 1, '.');
  } else if (place < 0) {
    digits.insert(exponent + 1, 1, '.');
  }
  if (negative) digits.insert(0, 1, '-');
  return digits;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  const auto continues_a_character = [](char c) { return (c & 0xC0) == 0x80; };
  while (length > 0 && length < text.size() && continues_a_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return '"' + shown + (length < text.size() ? "…\"" : "\"");
}

}  // namespace polmesh
