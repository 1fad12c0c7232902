// Small helpers for the text of numbers and names.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace polmesh {

/// Without the spaces around it, no-break and zero-width ones included.
std::string_view trimmed(std::string_view text);
std::string lowercase(std::string_view text);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
std::string with_ascii_minus(std::string_view text);
/// False for an empty text.
bool all_digits(std::string_view text);
/// The trimmed pieces between separators, empty ones too.
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& pieces, std::string_view separator);
/// Appends `text` unless the list has it.
void add_once(std::vector<std::string>& list, const std::string& text);
/// digits × 10^place, with an exponent if it is tiny or would need zeros that were not given.
std::string positional_text(bool negative, std::string digits, int place);
/// A user's text for a message: in quotes, shortened, with no control characters.
std::string in_quotes(std::string_view text);

}  // namespace polmesh
