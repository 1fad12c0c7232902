// Complex numbers in any working precision. std::complex is defined for built-in types only.
#pragma once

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
  return Complex<Real>(x.re, -x.im) * (1.0 / (square(x.re) + square(x.im)));
}

template <class ToReal, class T>
ToReal in_precision(const T& x) {
  return as<ToReal>(x);
}
template <class ToReal, class Real>
Complex<ToReal> in_precision(const Complex<Real>& x) {
  return {as<ToReal>(x.re), as<ToReal>(x.im)};
}

}  // namespace polmesh
