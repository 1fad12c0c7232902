#pragma once

#include <optional>
#include <string>
#include <vector>

#include "polmesh/numeric/estimate.hpp"
#include "polmesh/physics/case.hpp"

namespace polmesh {

/// Two levels that a pair of atoms couples to, one of each atom.
struct PairOfLevels {
  State first;
  State second;
  Estimate distance;  ///< of their energy above the pair's own, in Hz
  Estimate C6;        ///< what they add to it, in GHz µm⁶
};

/// The dispersion energy is −C6/R⁶ − C8/R⁸ − C10/R¹⁰, with no retardation.
struct Dispersion {
  Estimate C6;
  Estimate C8;
  Estimate C10;
  std::vector<std::string> warnings{};

  Estimate C6_in_gigahertz{};  ///< C6/h in GHz µm⁶
  /// C8 and C10 are for two s states, of which one at most is excited. Any other pair has the rest.
  bool has_C8_and_C10 = true;
  /// If the atoms can exchange their states by a dipole: the element of that is C3/R³.
  std::optional<Estimate> C3{};
  std::optional<Estimate> C3_in_gigahertz{};  ///< C3/h in GHz µm³
  std::optional<double> least_distance{};     ///< in µm: the R from which on C6 holds
  std::vector<PairOfLevels> pairs{};          ///< those that carry C6, the strongest first

  /// If two dipole steps can exchange the atoms' states: the element of that is −C6_exchange/R⁶.
  std::optional<Estimate> C6_exchange{};
  std::optional<Estimate> C6_exchange_in_gigahertz{};
  /// An ion polarizes its partner, which adds −C4/R⁴ − C6_induction/R⁶. Both are 0 for neutral
  /// atoms. They are empty in a screened potential, and where a warning says so.
  std::optional<Estimate> C4{};
  std::optional<Estimate> C6_induction{};
  double charge_product = 0;  ///< Two ions add this over R, in atomic units.
};

/// The digits, the units and the `pair_angle` are the first case's; the cases' multipoles and
/// frequencies are ignored. An atom with no `m` is averaged over its sublevels, as both always are
/// if the pair has C8 and C10. Throws Error, also on a Förster resonance.
Dispersion dispersion(const Case& first, const Case& second);

}  // namespace polmesh
