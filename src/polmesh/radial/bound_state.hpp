#pragma once

#include "polmesh/numeric/fail.hpp"
#include "polmesh/radial/graded_hamiltonian.hpp"

namespace polmesh {

template <class Real>
struct BoundState {
  Real energy;
  Spinor<Real> spinor;         ///< normalized, with P > 0 next to the origin
  double spacing = 0;          ///< the order of the distance to the next level of this wave
  double energy_rounding = 0;  ///< absolute
  double spinor_rounding = 0;  ///< relative
};

/// The level `state` on this mesh, from a `guess`. It is quick if that is closer to it than to
/// its neighbours. Throws Stalled.
template <class Real>
BoundState<Real> bound_state(const GradedHamiltonian<Real>& H, const State& state, double guess,
                             double threshold);

}  // namespace polmesh
