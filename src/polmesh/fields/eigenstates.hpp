// The eigenstates of a Hamiltonian, and how they change with each of its coefficients.
#pragma once

#include "polmesh/fields/hamiltonian.hpp"

namespace polmesh {

/// Each has the index of the manifold's state that is its label.
struct Eigenstates {
  arma::vec shifts;  ///< They count from the energy of the label.
  arma::cx_mat vectors;
  double rotation = 0;  ///< A variation has changed no entry by more than this fraction of it.
};

/// What follows from one set of values of the coefficients.
struct Solution {
  Matrices sum;
  Eigenstates states;
  std::optional<Eigenstates> unlit{};  ///< These are in the other fields, if there is a trap.
  std::vector<double> final_scales{};  ///< They multiply the amplitudes into each final level.
  bool has_other_amplitudes = false;   ///< A variation has changed those within the level.

  /// The energies, less those that the manifold has.
  [[nodiscard]] arma::vec energy_changes() const { return states.shifts + sum.structure.diag(); }
};

/// Throws Error if a field is on a resonance.
Solution solve(const Hamiltonian& H);

/// Calls `visit` with each coefficient, and with the solution as a function of its change.
using Variation = std::function<Solution(double step)>;
void for_each_variation(const Hamiltonian& H, const Solution& central,
                        const std::function<void(const Uncertain&, const Variation&)>& visit);

/// The mean in each eigenstate of a number that each of the manifold's states has.
arma::vec in_eigenstates(const arma::vec& of_each, const Solution& solution);
/// What one cause adds to the shift of the state n. The parts add up to the whole.
double part_of_shift(const Solution& solution, Cause cause, arma::uword n);

/// What no coefficient stands for can change each shift by so much: rounding, and all that is left
/// out.
arma::vec errors_of_shifts(const Hamiltonian& H, const Solution& solution,
                           std::optional<Cause> only = {});
/// The same for the weight that a state has of the vector `label`, given the `coupling` that is
/// left out. Between states that lie within that of each other, the mixture is not determined.
double error_of_weight(const Hamiltonian& H, const Solution& solution, arma::uword state,
                       const arma::vec& label, double coupling);

}  // namespace polmesh
