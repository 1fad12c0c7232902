#include "polmesh/numeric/decimal.hpp"

#include <algorithm>
#include <charconv>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/power_of_ten.hpp"
#include "polmesh/numeric/text.hpp"

namespace polmesh {
namespace {

constexpr std::size_t kLongestNumber = 100;
constexpr int kLargestExponent = 307;
constexpr int kLongestWholeNumber = 16;

std::string standard_spelling(std::string_view written) {
  std::string text = with_ascii_minus(trimmed(written));
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  std::ranges::replace_if(
      text, [](char c) { return c == 'E' || c == 'd' || c == 'D'; }, 'e');
  return text;
}

std::optional<int> read_short_integer(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (!all_digits(text) || text.size() > 4) return std::nullopt;
  int size = 0;
  std::from_chars(text.data(), text.data() + text.size(), size);
  return negative ? -size : size;
}

Wide read_digits(std::string_view digits) {
  constexpr std::size_t kExactInDouble = 15;
  Wide value = 0.0;
  for (std::size_t at = 0; at < digits.size(); at += kExactInDouble) {
    double group = 0;
    double scale = 1;
    for (const char digit : digits.substr(at, kExactInDouble)) {
      group = 10 * group + (digit - '0');
      scale *= 10;
    }
    value = value * scale + group;
  }
  return value;
}

}  // namespace

Decimal::Decimal(int value) : Decimal(parse(std::to_string(value))) {}

Decimal::Decimal(double value) : Decimal(parse(fmt::format("{}", value))) {}

std::optional<Decimal> Decimal::try_parse(std::string_view text) {
  Decimal number;
  const std::string spelling = standard_spelling(text);
  std::string_view rest = spelling;
  if (rest.size() > kLongestNumber) return std::nullopt;
  const bool negative = rest.starts_with('-');
  if (negative) rest.remove_prefix(1);

  if (const auto mark = rest.find('e'); mark != std::string_view::npos) {
    const auto exponent = read_short_integer(rest.substr(mark + 1));
    if (!exponent) return std::nullopt;
    number.last_place_ = *exponent;
    rest = rest.substr(0, mark);
  }
  std::string digits(rest);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    number.last_place_ -= static_cast<int>(digits.size() - point);
  }
  if (!all_digits(digits)) return std::nullopt;
  digits.erase(0, digits.find_first_not_of('0'));
  number.significant_digits_ = static_cast<int>(digits.size());

  const int magnitude = number.last_place_ + number.significant_digits_;
  if (digits.empty()) return number;
  if (std::abs(magnitude) > kLargestExponent) return std::nullopt;
  digits.erase(digits.find_last_not_of('0') + 1);
  const int place = magnitude - static_cast<int>(digits.size());
  const int zeros = place > 0 && magnitude <= kLongestWholeNumber ? place : 0;
  number.text_ = positional_text(negative, digits + std::string(zeros, '0'), place - zeros);

  // In steps, since the whole power of ten may be out of range when the number is not.
  Wide value = read_digits(digits);
  for (int left = std::abs(place); left > 0; left -= 100) {
    const Wide& scale = power_of_ten(std::min(left, 100));
    value = place < 0 ? value / scale : value * scale;
  }
  if (negative) value = -value;
  std::ranges::copy(value.x, number.parts_.begin());
  return number;
}

Decimal Decimal::parse(std::string_view text) {
  auto number = try_parse(text);
  if (!number) fail("{} is not a finite number", in_quotes(text));
  return *std::move(number);
}

int parse_integer(std::string_view text) {
  if (const auto plain = read_short_integer(text)) return *plain;
  const auto number = Decimal::try_parse(text);
  if (number && std::abs(number->value()) > 1e8) fail("{} is too large", in_quotes(text));
  if (!number || abs(as<Wide>(*number) - std::round(number->value())) > 1e-50) {
    fail("{} is not a whole number", in_quotes(text));
  }
  return static_cast<int>(std::lround(number->value()));
}

}  // namespace polmesh
