// Measures what a named potential would declare: where it is rough, and where its wells are.
// The samples are r/5000 apart, so a narrower feature can go unseen.
#pragma once

#include <functional>

#include "polmesh/physics/potential_shape.hpp"

namespace polmesh {

struct ScannedPotential {
  std::function<double(double)> charge;  ///< −r V(r); it may be infinite or NaN far out
  /// A table has a bound on the charge's error, and a distance between points. A formula has
  /// neither, and its breaks are located exactly.
  std::function<double(double)> noise{};
  std::function<double(double)> spacing{};
  double last_radius = 1e5;
};

/// Throws Error if no mesh can follow the potential.
PotentialTraits measured_traits(double origin_charge, double threshold, ScannedPotential potential);

}  // namespace polmesh
