// The two terms that a frozen core adds to the Hamiltonian of a wave, beside its direct potential.
#pragma once

#include <cmath>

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

}  // namespace polmesh
