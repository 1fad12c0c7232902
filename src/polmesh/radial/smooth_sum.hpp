// A second-order sum over a short range of shifts in which it has no pole, from a few solutions.
// It is the polynomial through them, whose last Chebyshev coefficients give its error.
#pragma once

#include <functional>

#include "polmesh/numeric/lagrange.hpp"
#include "polmesh/radial/mesh_integrals.hpp"

namespace polmesh {

class SmoothSum {
 public:
  SmoothSum(const Window& shifts, const std::function<SampledSum(double shift)>& solve);

  /// Nothing if a pole lies in or near the range.
  [[nodiscard]] std::optional<SampledSum> at(double shift) const;

 private:
  Window shifts_;
  std::vector<SampledSum> sums_;  // They lie at Chebyshev's points.
  SampledSum worst_;  // It has the errors of the polynomial, and the least gap of all points.
  bool has_pole_ = false;
};

}  // namespace polmesh
