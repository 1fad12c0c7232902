#pragma once

#include <optional>
#include <string>
#include <vector>

#include "polmesh/numeric/decimal.hpp"
#include "polmesh/physics/state.hpp"

namespace polmesh {

enum class EnergyUnit { hartree, rydberg, electronvolt, wavenumber, megahertz };

/// One independent measurement: the energy of `upper` above `lower`, or above a common zero.
struct MeasuredEnergy {
  State upper{};
  Decimal energy{};
  double uncertainty = 0;  ///< in the same unit
  EnergyUnit unit = EnergyUnit::hartree;
  std::optional<State> lower{};
  std::optional<Decimal> Z{};  ///< empty if it serves any case
};

struct MeasuredLevels {
  std::string source;  ///< a name for messages
  std::vector<MeasuredEnergy> energies;
};

}  // namespace polmesh
