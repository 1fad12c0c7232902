// Four numbers side by side in vector registers, in any working precision.
//
// A number is a sum of 1, 2 or 4 doubles of falling size, and each part has its own register.
// There is no branch, and the parts are put in order only when a number is taken out. So the error
// of an operation is ε times the size that its operands had before any cancellation.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "polmesh/numeric/complex.hpp"

namespace polmesh {

inline constexpr std::size_t kLanes = 4;

/// So many sums run side by side, since one alone would wait for each of its terms. They still fit
/// into the registers.
template <class T>
inline constexpr std::size_t kSumsAtOnce = std::max<std::size_t>(1, 4 * sizeof(double) / sizeof(T));

namespace lanes {

// A double's alignment spares the allocator work, but Clang loads a reference as if it had more.
#ifdef __clang__
using Doubles [[gnu::vector_size(8 * kLanes)]] = double;
#else
using Doubles [[gnu::vector_size(8 * kLanes), gnu::aligned(8)]] = double;
#endif

inline Doubles multiply_add(const Doubles& a, const Doubles& b, const Doubles& c) {
#ifdef __FMA__
  return __builtin_ia32_vfmaddpd256(a, b, c);
#else
  return a * b + c;
#endif
}

/// `x` rounded to 26 bits, so that the product of two such halves is exact. Rounding the bits
/// themselves cannot overflow, where the usual product with 2²⁷ + 1 does above 10³⁰⁰.
inline Doubles upper_half(const Doubles& x) {
  using Bits [[gnu::vector_size(8 * kLanes)]] = std::uint64_t;
  constexpr std::uint64_t kLastKeptBit = std::uint64_t{1} << 27;
  return reinterpret_cast<Doubles>((reinterpret_cast<Bits>(x) + kLastKeptBit / 2) & -kLastKeptBit);
}

/// a b − `product`, exactly, on a processor with no fused multiply-add (Dekker).
inline Doubles split_product_error(const Doubles& a, const Doubles& b, const Doubles& product) {
  const Doubles a1 = upper_half(a);
  const Doubles b1 = upper_half(b);
  return ((a1 * b1 - product) + a1 * (b - b1) + (a - a1) * b1) + (a - a1) * (b - b1);
}

/// a b − `product`, exactly.
inline Doubles product_error(const Doubles& a, const Doubles& b, const Doubles& product) {
#ifdef __FMA__
  return multiply_add(a, b, -product);
#else
  return split_product_error(a, b, product);
#endif
}

/// Adds x to `sum`, and returns what the rounding lost (Knuth).
inline Doubles add_exactly(Doubles& sum, const Doubles& x) {
  const Doubles before = sum;
  sum += x;
  const Doubles taken = sum - before;
  return (before - (sum - taken)) + (x - taken);
}

inline double part(double x, std::size_t /*k*/) { return x; }
inline double part(const Extended& x, std::size_t k) { return x.x[k]; }
inline double part(const Wide& x, std::size_t k) { return x.x[k]; }

}  // namespace lanes

template <class Real>
class Lanes {
  using Doubles = lanes::Doubles;
  static constexpr std::size_t kParts = sizeof(Real) / 8;

 public:
  Lanes(const Real& a, const Real& b, const Real& c, const Real& d) {
    using lanes::part;
    for (std::size_t k = 0; k < kParts; ++k)
      parts_[k] = Doubles{part(a, k), part(b, k), part(c, k), part(d, k)};
  }
  explicit Lanes(const Real& all) : Lanes(all, all, all, all) {}
  Lanes() = default;

  /// With the first lane of `other`.
  [[nodiscard]] Lanes led_by(const Lanes& other) const {
    Lanes x;
    for (std::size_t k = 0; k < kParts; ++k)
      x.parts_[k] = __builtin_shufflevector(other.parts_[k], parts_[k], 0, 5, 6, 7);
    return x;
  }

  /// It must be settled() first.
  Real operator[](std::size_t lane) const {
    if constexpr (kParts == 1) return parts_[0][lane];
    if constexpr (kParts == 2) return {parts_[0][lane], parts_[1][lane]};
    if constexpr (kParts == 4)
      return {parts_[0][lane], parts_[1][lane], parts_[2][lane], parts_[3][lane]};
  }

  /// The same numbers with their parts in order. A cancellation may have emptied all but the last,
  /// and each pass moves the value up by one.
  [[nodiscard]] Lanes settled() const {
    Lanes x = *this;
    if constexpr (kParts == 2) x.parts_[1] = lanes::add_exactly(x.parts_[0], x.parts_[1]);
    if constexpr (kParts == 4) {
#pragma GCC unroll 5
      for (const std::size_t top : {0, 0, 0, 1, 2}) {
#pragma GCC unroll 3
        for (std::size_t k = kParts - 1; k > top; --k)
          x.parts_[k] = lanes::add_exactly(x.parts_[k - 1], x.parts_[k]);
      }
    }
    return x;
  }

  friend Lanes operator-(Lanes a) {
    for (std::size_t k = 0; k < kParts; ++k) a.parts_[k] = -a.parts_[k];
    return a;
  }
  friend Lanes operator+(Lanes a, const Lanes& b) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kParts; ++k) a.add(k, b.parts_[k]);
    return a;
  }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return a + -b; }
  friend Lanes operator*(const Lanes& a, const Lanes& b) {
    Lanes product;
    product.parts_[0] = a.parts_[0] * b.parts_[0];
    if constexpr (kParts > 1)
      product.parts_[1] = lanes::product_error(a.parts_[0], b.parts_[0], product.parts_[0]);
    product.add_products(1, a, b);
    return product;
  }
  friend Lanes multiply_add(const Lanes& a, const Lanes& b, Lanes sum) {
    if constexpr (kParts == 2) return sum + a * b;  // as much work, but less waits for the sum
    sum.add_products(0, a, b);
    return sum;
  }
  friend Lanes reciprocal(const Lanes& x) {
    const Lanes minus_x = -x.settled();
    Lanes inverse;
    inverse.parts_[0] = -1.0 / minus_x.parts_[0];
    for (std::size_t exact = 1; exact < kParts; exact *= 2) {  // Newton's method
      const Lanes miss = multiply_add(minus_x, inverse, Lanes(1.0));
      inverse = multiply_add(inverse, miss, inverse).settled();
    }
    return inverse;
  }

 private:
  // x has the size of part k. What a part cannot hold goes to the next.
  void add(std::size_t k, Doubles x) {
#pragma GCC unroll 4
    for (; k + 1 < kParts; ++k) x = lanes::add_exactly(parts_[k], x);
    parts_[kParts - 1] += x;
  }

  void add_product(std::size_t k, const Doubles& a, const Doubles& b) {
    if (k + 1 == kParts) {
      parts_[k] = lanes::multiply_add(a, b, parts_[k]);
      return;
    }
    const Doubles product = a * b;
    add(k, product);
    add(k + 1, lanes::product_error(a, b, product));
  }

  // Those of the size of part `first` and less.
  void add_products(std::size_t first, const Lanes& a, const Lanes& b) {
#pragma GCC unroll 4
    for (std::size_t k = first; k < kParts; ++k) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i <= k; ++i) add_product(k, a.parts_[i], b.parts_[k - i]);
    }
  }

  Doubles parts_[kParts]{};  // NOLINT(modernize-avoid-c-arrays): std::array drops the alignment
};

// What follows lets one routine serve real and complex numbers.

template <class Real>
Lanes<Real> side_by_side(const Real& a, const Real& b, const Real& c, const Real& d) {
  return {a, b, c, d};
}
template <class Real>
Complex<Lanes<Real>> side_by_side(const Complex<Real>& a, const Complex<Real>& b,
                                  const Complex<Real>& c, const Complex<Real>& d) {
  return {{a.re, b.re, c.re, d.re}, {a.im, b.im, c.im, d.im}};
}

template <class T>
auto in_all_lanes(const T& x) {
  return side_by_side(x, x, x, x);
}

template <class T>
using Packed = decltype(in_all_lanes(T{}));

/// An elimination must settle each row before it uses it: what the parts are out of order by would
/// otherwise grow with every row.
template <class Real>
Lanes<Real> settled(const Lanes<Real>& x) {
  return x.settled();
}
template <class Real>
Complex<Lanes<Real>> settled(const Complex<Lanes<Real>>& x) {
  return {x.re.settled(), x.im.settled()};
}

template <class Real>
Real lane_of(const Lanes<Real>& x, std::size_t lane) {
  return x.settled()[lane];
}
template <class Real>
Complex<Real> lane_of(const Complex<Lanes<Real>>& x, std::size_t lane) {
  return {lane_of(x.re, lane), lane_of(x.im, lane)};
}

template <class Real>
std::array<Real, kLanes> unpacked(const Lanes<Real>& x) {
  const Lanes<Real> settled = x.settled();
  return {settled[0], settled[1], settled[2], settled[3]};
}
template <class Real>
std::array<Complex<Real>, kLanes> unpacked(const Complex<Lanes<Real>>& x) {
  const std::array<Real, kLanes> re = unpacked(x.re);
  const std::array<Real, kLanes> im = unpacked(x.im);
  return {{{re[0], im[0]}, {re[1], im[1]}, {re[2], im[2]}, {re[3], im[3]}}};
}

/// The sum of the lanes.
template <class Pack>
[[gnu::noinline]] auto total(Pack x) {
  const auto apart = unpacked(x);
  return (apart[0] + apart[1]) + (apart[2] + apart[3]);
}

}  // namespace polmesh
