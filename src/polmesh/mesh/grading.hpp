// Chooses the elements of the graded mesh, from the WKB shape of the functions that it must hold.
#pragma once

#include <vector>

#include "polmesh/physics/atom.hpp"

namespace polmesh {

/// How a set of waves behaves at the origin.
struct OriginBehaviour {
  OriginBehaviour(const Atom& atom, const std::vector<Wave>& waves);

  /// The s of the origin element: the lowest γ, less a whole number.
  Wide exponent;
  /// The other γ are not held exactly. They leave an error of strength × (Z r₁/order²)^power.
  double strength = 0;
  double power = 1;
};

struct MeshDemand {
  OriginBehaviour origin;
  std::vector<double> energies;  ///< at which functions are solved; all below the threshold
  int l = 0;                     ///< of the state
  int multipole = 0;
};

struct Grading {
  int order = 0;
  Wide exponent = 1.0;
  std::vector<double> edges;  ///< from 0 to the radius at which all functions are set to zero
};

/// A mesh that aims at a relative error of 10^(−digits). Asking for more raises the order, shrinks
/// the first element and moves the last edge out, so a finer mesh reduces every kind of error.
Grading grade(const Atom& atom, const MeshDemand& demand, double digits);

}  // namespace polmesh
