// The quadrature of a two-photon spectrum over 0 < ω < ω₀/2.
#pragma once

#include <optional>
#include <vector>

#include "polmesh/numeric/precision.hpp"

namespace polmesh {

struct QuadraturePoint {
  Wide at;
  Wide weight;
};

/// Points and weights in y = ω/ω₀, for a function that vanishes as y³ and has double poles at
/// `poles`. Panels shrink towards those near 0. One pole may lie at `inside`, close to 0; the rule
/// then gives the finite part of the integral.
std::vector<QuadraturePoint> two_photon_rule(const std::vector<double>& poles,
                                             const std::optional<Wide>& inside, int digits);

}  // namespace polmesh
