// Near the focus of a Gaussian beam, the light's energy −U falls off as 1 − 2ρ²/w² − z²/z_R². A
// standing wave adds the factor 1 − k²z², with k = ω/c − 1/z_R. So for an atom of the mass M,
//
//     M ω_ρ² = 4U/w²,      M ω_z² = 2U/z_R² + 2U k²,
//
// where −U = I dE/dI is the mean of the beam's terms. Two parallel beams add.
#pragma once

#include "polmesh/fields/eigenstates.hpp"
#include "polmesh/response/sublevels.hpp"

namespace polmesh {

/// For each picked sublevel, in atomic units.
struct TrapValues {
  arma::vec depth{};
  arma::vec radial{};  ///< These two are M ω².
  arma::vec axial{};
};

class Trap {
 public:
  explicit Trap(const Hamiltonian& H);

  [[nodiscard]] bool exists() const { return !beams_.empty(); }
  [[nodiscard]] TrapValues values(const Solution& solution, const arma::uvec& picked) const;
  /// What no coefficient stands for can change each state's depth by so much.
  [[nodiscard]] arma::vec errors(const Solution& solution) const;
  /// `estimate` gives one of the values of this sublevel, and `error` is its entry of errors().
  void describe(Sublevel& sublevel,
                const std::function<Estimate(arma::vec TrapValues::*)>& estimate,
                double error) const;
  void warn(std::vector<std::string>& warnings) const;

 private:
  const Hamiltonian& H_;
  std::vector<const Light*> beams_;
  bool is_crossed_ = false;
};

}  // namespace polmesh
