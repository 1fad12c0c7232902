// The three working precisions: double (16 digits), Extended (32) and Wide (64).
// All have a double's range. They need -ffp-contract=off and must never see -ffast-math.
#pragma once

#include <cmath>
#include <type_traits>

#ifdef __FP_FAST_FMA
#define POLMESH_HAS_FMA
#elif defined(__FMA__)
#define POLMESH_HAS_FMA
#endif

// QD splits each product in two halves unless it is told of a fused multiply-subtract.
#if defined(POLMESH_HAS_FMA) && !defined(QD_FMS)
#define QD_FMS(a, b, c) __builtin_fma(a, b, -(c))
#endif

#include <qd/dd_real.h>
#include <qd/qd_real.h>

#include "polmesh/numeric/decimal.hpp"

namespace polmesh {

using Extended = dd_real;
using Wide = qd_real;

using ::abs;
using ::cos;
using ::exp;
using ::log;
using ::sin;
using ::sqrt;
using ::to_double;
using std::abs;
using std::cos;
using std::exp;
using std::log;
using std::sin;
using std::sqrt;

inline double to_double(double x) { return x; }
inline double to_double(long double x) { return static_cast<double>(x); }

/// The relative spacing of numbers.
template <class Real>
inline constexpr double kEpsilon = 0x1p-52;
template <>
inline constexpr double kEpsilon<Extended> = 0x1p-104;
template <>
inline constexpr double kEpsilon<Wide> = 0x1p-208;

/// `x` in another precision.
template <class To, class From>
To as(const From& x) {
  if constexpr (std::is_same_v<From, Decimal>) {
    return as<To>(Wide(x.parts().data()));
  } else if constexpr (std::is_same_v<To, double>) {
    return to_double(x);
  } else if constexpr (std::is_same_v<To, Extended> && std::is_same_v<From, Wide>) {
    return to_dd_real(x);
  } else {
    return To(x);
  }
}

/// a b + c, in one instruction where the machine has it.
template <class A, class B>
B multiply_add(const A& a, const B& b, const B& c) {
#ifdef POLMESH_HAS_FMA
  if constexpr (std::is_same_v<B, double>) {
    return __builtin_fma(a, b, c);
  } else
#endif
  {
    return b * a + c;
  }
}

template <class Real>
Real square(const Real& x) {
  return x * x;
}

template <class Real>
Real power(Real base, int exponent) {
  Real result(1.0);
  for (int rest = std::abs(exponent); rest > 0; rest /= 2) {
    if (rest % 2 == 1) result *= base;
    if (rest > 1) base *= base;
  }
  return exponent < 0 ? 1.0 / result : result;
}

}  // namespace polmesh
