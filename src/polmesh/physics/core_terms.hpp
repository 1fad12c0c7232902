// What a frozen core adds to the Hamiltonian of a wave, beside its direct potential, and what it
// takes off an operator.
#pragma once

#include <cmath>

#include "polmesh/numeric/precision.hpp"

namespace polmesh {

struct Exchange;  // see radial/exchange.hpp

/// V = −α g²/(2r⁴), with g² = 1 − exp(−(r/ρ)⁶).
struct CorePolarization {
  double strength = 0;  ///< α
  double cutoff = 1;    ///< ρ

  /// r⁴ V. Past 2ρ, g² is 1 to more digits than a double has.
  [[nodiscard]] double times_r4(double r) const {
    const double x = r / cutoff;
    return strength / 2 * (x > 2 ? -1 : std::expm1(-(x * x * x) * (x * x * x)));
  }
};

/// What the core's polarization takes off r^λ: α_λ g/r^(λ+1), with g² = 1 − exp(−(r/ρ)^(2λ+4)).
struct CoreScreening {
  int multipole;    ///< λ
  double strength;  ///< α_λ
  double cutoff;    ///< ρ

  /// Past 2ρ, g is 1 to more digits than a double has.
  [[nodiscard]] double at(double r) const {
    const double g =
        r > 2 * cutoff ? 1 : std::sqrt(-std::expm1(-power(r / cutoff, 2 * multipole + 4)));
    return strength * g / power(r, multipole + 1);
  }
};

}  // namespace polmesh
