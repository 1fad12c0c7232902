// The integrals between a Rydberg state and the many levels below it, from a few of those.
//
// With the effective quantum numbers ν of the state and ν′ of a level, let x = ln(ν²/ν′² − 1).
// Along a series ν′² times the energy is a smooth function of x, and so is ν′^(3/2) e^(5x/3) times
// a radial integral. The polynomial through some levels gives the others, and its last terms their
// error.
#pragma once

#include "polmesh/radial/mesh_integrals.hpp"

namespace polmesh {

/// Whether the first of the `states` has enough others of one wave below it.
bool has_long_series(const std::vector<Level>& states);

/// The same `mesh`, but for the far levels of each long series among `states`, below the first of
/// them. The field must have a Coulomb tail.
std::unique_ptr<MeshIntegrals> with_series_interpolated(std::unique_ptr<MeshIntegrals> mesh,
                                                        const CentralField& field,
                                                        const std::vector<Level>& states);

}  // namespace polmesh
