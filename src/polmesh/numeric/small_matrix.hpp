// A matrix of a few dozen rows and columns in any working precision, for which a call to BLAS would
// cost more than the work.
#pragma once

#include <algorithm>

#include "polmesh/numeric/lanes.hpp"

namespace polmesh {

/// It is stored by rows, and zeros fill each row up to a whole number of vector registers.
template <class T>
class SmallMatrix {
 public:
  SmallMatrix(std::size_t rows, std::size_t columns)
      : rows_(rows),
        columns_(columns),
        stride_((columns + kLanes - 1) / kLanes * kLanes),
        entries_(rows * stride_) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  T* operator[](std::size_t row) { return entries_.data() + row * stride_; }
  const T* operator[](std::size_t row) const { return entries_.data() + row * stride_; }

  [[nodiscard]] SmallMatrix transposed() const {
    SmallMatrix result(columns_, rows_);
    for (std::size_t i = 0; i < rows_; ++i) {
      for (std::size_t j = 0; j < columns_; ++j) result[j][i] = (*this)[i][j];
    }
    return result;
  }

  /// Adds Σ factors[k] × row k over the first `count` rows to `sum`, which must be a row of a
  /// SmallMatrix with as many columns.
  template <class Sum, class Factor>
  void add_rows_to(Sum* sum, const Factor* factors, std::size_t count) const {
    add_columns<kSumsAtOnce<Sum>>(0, sum, factors, count);
  }
  template <class Sum, class Factor>
  void add_rows_to(Sum* sum, const Factor* factors) const {
    add_rows_to(sum, factors, rows_);
  }

  /// Adds the product a b.
  template <class A, class B>
  void add_product(const SmallMatrix<A>& a, const SmallMatrix<B>& b) {
    for (std::size_t i = 0; i < rows_; ++i) b.add_rows_to((*this)[i], a[i]);
  }

 private:
  template <class Real, class U>
  static auto packed(const U* at) {
    return side_by_side(in_precision<Real>(at[0]), in_precision<Real>(at[1]),
                        in_precision<Real>(at[2]), in_precision<Real>(at[3]));
  }

  template <std::size_t kRegisters, class Sum, class Factor>
  [[gnu::flatten]] void add_columns(std::size_t first, Sum* sum, const Factor* factors,
                                    std::size_t count) const {
    using Real = RealOf<Sum>;
    for (; first + kRegisters * kLanes <= stride_; first += kRegisters * kLanes) {
      std::array<Packed<Sum>, kRegisters> sums{};
      for (std::size_t k = 0; k < count; ++k) {
        const auto factor = in_all_lanes(in_precision<Real>(factors[k]));
#pragma GCC unroll 4
        for (std::size_t s = 0; s < kRegisters; ++s) {
          const auto entries = packed<Real>((*this)[k] + first + s * kLanes);
          if constexpr (std::is_same_v<Factor, RealOf<Factor>>) {
            sums[s] = multiply_add(factor, entries, sums[s]);
          } else {
            sums[s] = multiply_add(entries, factor, sums[s]);
          }
        }
      }
#pragma GCC unroll 4
      for (std::size_t s = 0; s < kRegisters; ++s) {
        Sum* at = sum + first + s * kLanes;
        const std::array<Sum, kLanes> apart = unpacked(sums[s] + packed<Real>(at));
        for (std::size_t lane = 0; lane < kLanes; ++lane) at[lane] = apart[lane];
      }
    }
    if constexpr (kRegisters > 1) add_columns<kRegisters - 1>(first, sum, factors, count);
  }

  std::size_t rows_;
  std::size_t columns_;
  std::size_t stride_;
  NodeArray<T> entries_;
};

}  // namespace polmesh
