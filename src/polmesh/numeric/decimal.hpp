#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace polmesh {

/// A finite number as it was written, held to 64 digits: 1.19 is not the double nearest to it.
class Decimal {
 public:
  Decimal() = default;
  Decimal(int value);
  /// Takes the shortest decimal that rounds to `value`. Throws Error on NaN and infinity.
  Decimal(double value);
  Decimal(const char* text) : Decimal(parse(text)) {}

  /// Reads 12, -1.5e-3, 1.0D-3 or a Unicode minus. Throws Error on anything else.
  static Decimal parse(std::string_view text);
  static std::optional<Decimal> try_parse(std::string_view text);

  [[nodiscard]] double value() const { return parts_[0]; }
  /// One spelling for each number: 1.0D-3 gives 0.001.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// Four doubles whose exact sum is the number.
  [[nodiscard]] const std::array<double, 4>& parts() const { return parts_; }
  /// The power of ten of the last digit written.
  [[nodiscard]] int last_place() const { return last_place_; }
  [[nodiscard]] int significant_digits() const { return significant_digits_; }

  bool operator==(const Decimal& other) const { return text_ == other.text_; }

 private:
  std::string text_ = "0";
  std::array<double, 4> parts_{};
  int last_place_ = 0;
  int significant_digits_ = 0;
};

/// Reads a whole number in base ten; 2.0 counts as 2. Throws Error on anything else.
int parse_integer(std::string_view text);

}  // namespace polmesh
