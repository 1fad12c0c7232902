// Two steps through the sublevels κ of one multiplet. A photon ω is absorbed by the operator V, and
// one is emitted by W†:
//
//     Σ_κ ⟨a|W†|κ⟩⟨κ|V|b⟩/(E_κ − E_b − ω) + ⟨a|V|κ⟩⟨κ|W†|b⟩/(E_κ − E_a + ω)
#pragma once

#include "polmesh/fields/manifold.hpp"

namespace polmesh {

/// A coupling below this fraction of the largest is what a field's mixing leaves of a forbidden
/// one.
inline constexpr double kLeastCoupling = 1e-4;

/// ⟨κ|V|n⟩ and ⟨κ|V†|n⟩, for the sublevels n at one end.
struct Drive {
  Drive(const arma::mat& tensor, const Manifold& middle, const Manifold& end,
        const Components& factors);

  arma::cx_mat absorbing;
  arma::cx_mat emitting;
};

/// Each entry over a power of its denominator. A sublevel that nothing joins adds nothing, even if
/// it lies on a resonance.
arma::cx_mat divided(arma::cx_mat x, const arma::mat& denominators, int exponent);

/// A line that the light is near, for the checks of its width.
struct NearLine {
  Level level;
  arma::vec
      detunings;     ///< Each sublevel is so far from the nearest one that the light joins it to.
  double share = 1;  ///< It causes this fraction of the light's shift.
  double displacement = 0;  ///< See Hamiltonian::displacement().
};

struct ResolvedLines {
  /// The two detunings are E_κ − E_b − ω and E_κ − E_a + ω, with each energy at the centroid of the
  /// level that is named.
  ResolvedLines(const Manifold& middle, const Level& k, const Manifold& bra, const Level& a,
                const Manifold& ket, const Level& b, const std::array<double, 2>& detunings);

  /// For a = b and W = V: the sum, with its denominators to the given power.
  [[nodiscard]] arma::cx_mat amplitude(const Drive& V, int power) const;
  /// Likewise the weight that a unit field takes from each sublevel.
  [[nodiscard]] arma::vec admixtures(const Drive& V) const;
  /// Likewise NearLine::detunings. Entries of V up to `least_coupling` join nothing.
  [[nodiscard]] arma::vec least_detunings(const Drive& V, double least_coupling) const;

  arma::mat absorption;  ///< These are the denominators, for each κ and b.
  arma::mat emission;    ///< And these are for each κ and a.
};

/// Zero, with the uncertainty of a line's gap and of the outermost sublevels at both its ends.
Uncertain uncertainty_of_line(Manifolds& manifolds, const Level& k, const Level& b, Uncertain gap);

}  // namespace polmesh
