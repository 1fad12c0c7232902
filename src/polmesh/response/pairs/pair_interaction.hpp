#pragma once

#include "polmesh/response/dispersion.hpp"
#include "polmesh/response/pairs/pair_sums.hpp"

namespace polmesh {

/// C6 and C3 of any two states, for the sublevels and the angle of their cases. `memory` keeps the
/// radial sums for the next call.
Dispersion pair_interaction(const SystemPointer& first, const SystemPointer& second,
                            std::shared_ptr<PairSums>& memory);

/// One hartree times a bohr to this power, in GHz times a µm to it.
Wide gigahertz_micrometres(int length_power);

}  // namespace polmesh
