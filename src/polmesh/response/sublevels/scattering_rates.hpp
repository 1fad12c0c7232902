#pragma once

#include "polmesh/fields/eigenstates.hpp"

namespace polmesh {

/// The rates at which light scatters from some sublevels, in atomic units.
class ScatteringRates {
 public:
  /// All three must outlive it.
  ScatteringRates(const Hamiltonian& H, const Solution& central, const arma::uvec& picked);

  /// It has a column for each picked sublevel. The rows are the Hamiltonian's states, and then
  /// those of each of its finals. Two beams may each have a row for one state.
  [[nodiscard]] arma::mat operator()(const Solution& solution) const;
  /// The sums of its columns: over all rows, and over those of another state.
  [[nodiscard]] std::array<arma::vec, 2> totals(arma::mat rates) const;

  /// What is left out of the polarizability is left out of the amplitudes too, and can change a
  /// rate by so much.
  [[nodiscard]] double left_out_of(double rate) const;

 private:
  [[nodiscard]] arma::mat within_level(const Solution& solution) const;
  [[nodiscard]] arma::mat into_finals(const Solution& solution) const;

  const Hamiltonian& H_;
  const arma::uvec& picked_;
  ByBeam<arma::mat> factors_within_;  // These are F² ω′³/(3c³).
  arma::mat factors_beyond_;
  double left_out_ = 0;  // This bounds the root of a rate.
  arma::cx_cube to_finals_;
  arma::mat central_within_;
  arma::mat central_into_finals_;
  double slight_rotation_ = 0;
};

}  // namespace polmesh
