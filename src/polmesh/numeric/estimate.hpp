#pragma once

#include <string>

namespace polmesh {

/// A number of up to 32 digits, with a bound on its absolute error.
struct Estimate {
  double value = 0;
  double remainder = 0;  ///< What a double cannot hold: the number is value + remainder.
  double error = 0;

  /// The earned digits: the true value lies within one unit of the last.
  [[nodiscard]] std::string text() const;
  /// A bound on the error of text(), which includes its rounding.
  [[nodiscard]] std::string error_text() const;
  /// The largest d for which the error of text() is sure to be at most 10^(−d) of the value.
  [[nodiscard]] int digits() const;
};

}  // namespace polmesh
