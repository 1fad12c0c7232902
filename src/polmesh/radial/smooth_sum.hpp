// A second-order sum over a short range of shifts in which it has no pole, from a few solutions.
// It is the polynomial through them, whose last Chebyshev coefficients give its error.
#pragma once

#include <functional>

#include "polmesh/radial/mesh_integrals.hpp"

namespace polmesh {

class SmoothSum {
 public:
  SmoothSum(const Window& shifts, const std::function<SampledSum(double shift)>& solve);

  /// Nothing if a pole lies in or near the range.
  [[nodiscard]] std::optional<SampledSum> at(double shift) const;

 private:
  static constexpr std::size_t kPoints = 14;

  /// One part of a sum, as a Chebyshev series.
  class Series {
   public:
    Series() = default;
    explicit Series(const std::array<double, kPoints>& values);

    [[nodiscard]] double at(double x) const;
    [[nodiscard]] double error() const;

   private:
    std::array<double, kPoints> coefficients_{};
  };

  Window shifts_;
  SampledSum worst_;  // with the largest errors and the least gap of all points
  bool has_pole_ = false;
  Series real_;
  Series imaginary_;
  Series real_screening_;
  Series imaginary_screening_;
  Series slope_;
  Series free_part_;
};

}  // namespace polmesh
