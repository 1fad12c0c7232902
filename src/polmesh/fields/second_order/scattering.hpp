// The amplitude that takes the sublevel b to the sublevel a, as it absorbs a photon ω with the
// polarization e and emits one with the component p:
//
//     A_p(a, b) = Σ_k ⟨a|r_p†|k⟩⟨k|e·r|b⟩/(E_k − E_b − ω) + ⟨a|e·r|k⟩⟨k|r_p†|b⟩/(E_k − E_a + ω)
//
// The lines that are near the light are summed sublevel by sublevel. All others, the continuum and
// the core enter by their scalar, vector and tensor parts. Small terms then correct those: for the
// sublevels of the lines, for the level's own hyperfine energy in the other denominators, and for
// the hyperfine mixing of its wave function.
#pragma once

#include "polmesh/fields/second_order/dipole_sums.hpp"
#include "polmesh/fields/second_order/resolved_lines.hpp"

namespace polmesh {

/// One sublevel can have so many times the mean share of a line.
inline constexpr double kLargestShareOfLine = 3;

struct Scattering {
  /// Adds the part between the level a of the bra's manifold and the level b of the ket's. The
  /// sublevels of a distant line are left unresolved if they move the sum by less than the fraction
  /// `negligible` of it.
  void add(Manifolds& manifolds, const DipoleSum& sum, const Manifold& bra, const Level& a,
           const Manifold& ket, const Level& b, double negligible);

  /// The Hermitian part of Σ e_p* A_p, for which the photon goes back into the light. A single
  /// emitted polarization is taken to be the light's own.
  [[nodiscard]] std::vector<Scaled<arma::cx_mat>> polarizability() const;

  Components polarization{0, 1, 0};
  /// The emitted photon has each of these polarizations in turn: the three components p, or only
  /// the one that is wanted. For a polarizability that is the light's own.
  std::vector<Components> emitted{polarization};
  Uncertain lock{};  ///< Zero, with the uncertainty of ω that counts at a near line.
  /// The ket is what the bra decays to. Where a line would make that a cascade, it counts as a
  /// decay, and not here.
  bool leaves_cascades_out = false;
  std::vector<Scaled<arma::cx_cube>> terms{};  ///< Each has a slice for each of `emitted`.
  double size = 0;        ///< The polarizability would be this large if nothing cancelled.
  double unresolved = 0;  ///< The sublevels that were not resolved could add this much to it.
  // These two are for the sums from a level back to itself.
  arma::vec admixtures{};  ///< Light with F²/4 = 1 takes this weight from each sublevel.
  std::vector<std::pair<Level, NearLine>> near_lines{};  ///< Each comes after that level.
};

/// Σ e_p* A_p, for a photon that is emitted with the polarization e.
arma::cx_mat emitted_as(const Components& e, const arma::cx_cube& A);

/// One term for several. It has their uncertainties as far as their matrices lie along their sum.
Scaled<arma::cx_cube> merged(const std::vector<Scaled<arma::cx_cube>>& terms);

}  // namespace polmesh
