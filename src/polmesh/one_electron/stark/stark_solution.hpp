// The eigenstates of one StarkMatrix in one field.
//
// Only the levels near the wanted energies are diagonalized, with the others folded in. Each
// eigenvector is then carried on into all other functions of the basis, and its Rayleigh quotient
// is the energy. A second, smaller basis on a coarser mesh shows the error.
#pragma once

#include "polmesh/one_electron/stark/stark_matrix.hpp"

namespace polmesh {

/// Throws Error if so many levels are too many for one dense matrix.
void require_diagonalizable(arma::uword levels);

struct StarkState {
  Uncertain energy;      ///< It is in hartree, and counts from the level in no field.
  Estimate weight;       ///< The level has this weight in it.
  State main_level;      ///< This one has the largest.
  arma::vec amplitudes;  ///< They are those of the levels that the solution was given.
};

class StarkSolution {
 public:
  /// Energies up to `wanted` from the first of the `levels` are of interest, and the levels up to
  /// `reach` are diagonalized. `H` must outlive it. Throws Error if they are too many.
  StarkSolution(StarkMatrix& H, const std::vector<Level>& levels, double binding,
                const StaticFields& fields, double wanted, double reach);

  [[nodiscard]] arma::uvec within(double window) const {
    return arma::find(arma::abs(energies_) <= window);
  }
  [[nodiscard]] double margin() const { return margin_; }
  /// For each of the levels, the state that holds most of it. No state is taken twice.
  [[nodiscard]] arma::uvec holding_most() const;
  /// H among the levels alone.
  [[nodiscard]] arma::mat first_order() const { return H_.among(levels_, fields_); }
  /// By how much the other levels move a state, roughly.
  [[nodiscard]] double push_on(arma::uword state) const {
    return arma::abs(arma::eig_sym(first_order()) - energies_[state]).min();
  }

  /// Each iteration ends at an error of `tolerance`.
  [[nodiscard]] std::vector<StarkState> states(const arma::uvec& picked, const StarkMatrix& coarser,
                                               double tolerance, bool is_uncertain) const;

 private:
  /// Some vectors, as rows, with their parts in the far functions converged.
  struct Extension {
    arma::mat vectors;
    arma::vec energies;
    arma::mat residuals{};  // (H − energy) times each, in the near levels alone
    arma::vec errors{};     // from what the far parts still lack
  };

  /// The energy of each near eigenstate, with what the far functions add where that is known.
  struct Diagonal {
    arma::vec energies;
    arma::vec errors;
  };

  /// What the couplings that are left do among the near eigenstates, with a row for each vector.
  struct Rotation {
    arma::mat amplitudes;
    arma::vec pushes;            // of the energies
    arma::vec errors;            // of the energies, if no further rotation is made
    arma::mat amplitude_errors;  // likewise
  };

  void extend(const StarkMatrix& H, const arma::uvec& near, double tolerance,
              Extension& some) const;
  /// With each near eigenstate.
  [[nodiscard]] arma::mat couplings_of(const Extension& some) const;
  [[nodiscard]] static Rotation rotation_of(const arma::mat& couplings, const arma::vec& energies,
                                            const arma::uvec& picked, const Diagonal& diagonal);
  [[nodiscard]] arma::vec largest_weights(const arma::uvec& picked, const Extension& whole) const;
  [[nodiscard]] double distance_in(const StarkMatrix& other, const arma::uvec& picked,
                                   const Extension& whole, double tolerance) const;

  const StarkMatrix& H_;
  StaticFields fields_;
  double binding_;
  arma::uvec levels_;
  arma::uword own_;
  arma::uvec near_;
  double margin_;  // from the wanted energies to the far functions
  arma::vec energies_;
  arma::mat vectors_;  // as columns, in the near levels
  arma::vec weights_;  // of the state's own level in each
};

}  // namespace polmesh
