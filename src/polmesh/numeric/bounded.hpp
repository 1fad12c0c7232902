// Arithmetic that carries a bound on the absolute error along.
#pragma once

#include <string>

#include "polmesh/numeric/estimate.hpp"
#include "polmesh/numeric/precision.hpp"

namespace polmesh {

struct Bounded {
  Wide value = 0.0;
  double error = 0;

  static Bounded of(const Estimate& x) { return {Wide(x.value) + x.remainder, x.error}; }

  [[nodiscard]] double magnitude() const { return std::abs(to_double(value)); }

  [[nodiscard]] Estimate estimate() const {
    return {value.x[0], value.x[1], error + kEpsilon<Extended> * magnitude()};
  }

  Bounded& operator+=(const Bounded& other) {
    value += other.value;
    error += other.error;
    return *this;
  }
};

inline Bounded operator+(Bounded a, const Bounded& b) { return a += b; }
inline Bounded operator-(Bounded a, const Bounded& b) { return a += {-b.value, b.error}; }

inline Bounded operator*(const Wide& exact, const Bounded& x) {
  return {exact * x.value, std::abs(to_double(exact)) * x.error};
}

inline Bounded operator*(const Bounded& a, const Bounded& b) {
  return {a.value * b.value, (a.magnitude() + a.error) * b.error + b.magnitude() * a.error};
}

/// The error is infinite if the divisor may be zero.
inline Bounded operator/(const Bounded& a, const Bounded& b) {
  if (!(b.magnitude() > b.error)) return {0.0, HUGE_VAL};
  const Wide ratio = a.value / b.value;
  return {ratio, (a.error + std::abs(to_double(ratio)) * b.error) / (b.magnitude() - b.error)};
}

/// `x` rounded to a multiple of 10^place, which must leave at most 37 digits.
std::string decimal_text(const Wide& x, int place);

}  // namespace polmesh
