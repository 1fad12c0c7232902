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
  /// The other γ are not held exactly. The lowest of them leaves an error of about
  /// strength × (Z r₁ γ²/(12 order²))^power at most, where the 12 is fitted to the errors of
  /// Coulomb states.
  double strength = 0;
  double power = 1;
};

struct MeshDemand {
  OriginBehaviour origin;
  std::vector<double> energies;  ///< at which functions are solved; all below the threshold
  int l = 0;                     ///< of the state
  int multipole = 0;
  double imaginary_omega = 0;  ///< leaves a thin layer at the origin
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
