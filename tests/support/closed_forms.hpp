// Exact polarizabilities of a point nucleus, in wide arithmetic and independent of any mesh.
#pragma once

#include "polmesh/numeric/precision.hpp"
#include "polmesh/physics/state.hpp"

namespace polmesh {

/// The 1s value of the Dirac equation for any multipole, to over 30 digits.
Wide dirac_ground_polarizability(const Decimal& Z, const Decimal& c, int multipole);

/// The scalar dipole value of the Schrödinger equation without the same-n levels:
/// n⁴ (4n² + 14 + 7 l(l + 1))/(4Z⁴).
Wide schrodinger_dipole_polarizability(const Decimal& Z, const State& state);

/// Eq. (16).
Wide dirac_energy(const Decimal& Z, const Decimal& c, const State& state);

}  // namespace polmesh
