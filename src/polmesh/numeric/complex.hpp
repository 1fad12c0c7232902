// Complex numbers in any working precision. std::complex is defined for built-in types only.
#pragma once

#include "polmesh/numeric/node_array.hpp"
#include "polmesh/numeric/precision.hpp"

namespace polmesh {

template <class Real>
struct Complex {
  Real re;
  Real im;

  Complex(const Real& real = Real(0.0), const Real& imaginary = Real(0.0))
      : re(real), im(imaginary) {}

  friend Complex operator+(const Complex& a, const Complex& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend Complex operator-(const Complex& a, const Complex& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend Complex operator-(const Complex& a) { return {-a.re, -a.im}; }
  friend Complex operator*(const Complex& a, const Real& b) { return {a.re * b, a.im * b}; }
  friend Complex operator*(const Complex& a, const Complex& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend Complex operator/(const Complex& a, const Complex& b) { return a * reciprocal(b); }
  friend Complex operator+(const Real& a, const Complex& b) { return {a + b.re, b.im}; }
  friend Complex operator-(const Real& a, const Complex& b) { return {a - b.re, -b.im}; }
  friend Complex operator*(const Real& a, const Complex& b) { return b * a; }
  friend Complex operator/(const Real& a, const Complex& b) { return reciprocal(b) * a; }
  friend Complex operator/(const Complex& a, const Real& b) { return a * Real(1.0 / b); }
  friend bool operator==(const Complex& a, const Real& b) { return a.re == b && a.im == 0.0; }
  Complex& operator+=(const Complex& other) { return *this = *this + other; }
  Complex& operator-=(const Complex& other) { return *this = *this - other; }
};

// What follows lets one routine serve real and complex numbers.

template <class T>
const T& real_part(const T& x) {
  return x;
}
template <class Real>
const Real& real_part(const Complex<Real>& x) {
  return x.re;
}

template <class T>
using RealOf = std::remove_cvref_t<decltype(real_part(T{}))>;

template <class Real>
Complex<Real> multiply_add(const Real& a, const Complex<Real>& b, const Complex<Real>& c) {
  return {multiply_add(a, b.re, c.re), multiply_add(a, b.im, c.im)};
}
template <class Real>
Complex<Real> multiply_add(const Complex<Real>& a, const Complex<Real>& b, const Complex<Real>& c) {
  return multiply_add(a.im, Complex<Real>(-b.im, b.re), multiply_add(a.re, b, c));
}

template <class T>
double magnitude(const T& x) {
  return std::abs(to_double(x));
}
template <class Real>
double magnitude(const Complex<Real>& x) {
  return magnitude(x.re) + magnitude(x.im);
}

template <class T>
T reciprocal(const T& x) {
  return 1.0 / x;
}
template <class Real>
Complex<Real> reciprocal(const Complex<Real>& x) {
  return Complex<Real>(x.re, -x.im) * reciprocal(square(x.re) + square(x.im));
}

template <class Real>
Complex<Real> exp(const Complex<Real>& x) {
  const Real size = exp(x.re);
  if (size == 0.0) return {};  // QD cannot reduce a huge angle
  return {size * cos(x.im), size * sin(x.im)};
}

/// 1 − e^(−x) for Re x ≥ 0, without cancellation at small x.
template <class T>
T one_minus_exp(const T& x) {
  if (magnitude(x) > 0.5) return 1.0 - exp(-x);
  T term = x;
  T sum = x;
  for (double k = 2; magnitude(term) > kEpsilon<RealOf<T>> * magnitude(sum); ++k) {
    term = term * (-x / k);
    sum += term;
  }
  return sum;
}

/// e^(−x) cos x, which is finite wherever it is small.
template <class Real>
Real damped_cosine(const Real& x) {
  return exp(Complex<Real>(-x, x)).re;
}
template <class Real>
Complex<Real> damped_cosine(const Complex<Real>& x) {
  const Complex<Real> turned(-x.im, x.re);
  return (exp(turned - x) + exp(-turned - x)) * Real(0.5);
}

template <class ToReal, class T>
ToReal in_precision(const T& x) {
  return as<ToReal>(x);
}
template <class ToReal, class Real>
Complex<ToReal> in_precision(const Complex<Real>& x) {
  return {as<ToReal>(x.re), as<ToReal>(x.im)};
}
template <class ToReal, class T>
auto in_precision(NodeArray<T> values) {
  if constexpr (std::is_same_v<ToReal, RealOf<T>>) {
    return values;
  } else {
    NodeArray<decltype(in_precision<ToReal>(T{}))> converted(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) converted[i] = in_precision<ToReal>(values[i]);
    return converted;
  }
}

}  // namespace polmesh
