// What the header cells of a potential table say.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace polmesh {

/// "r*V(r) / eV Å" has the name "r*v" and the unit "ev å".
struct PotentialTitle {
  explicit PotentialTitle(std::string_view cell);

  std::string name;          ///< in lower case, without spaces
  std::string_view meaning;  ///< "r", "V", "rV", "Zeff" or "screening"; empty for any other name
  std::string unit;          ///< in lower case
};

/// The sizes of the units that a text names, in bohr and in hartree.
struct NamedUnits {
  std::optional<double> length{};
  std::optional<double> energy{};
};

/// Reads "nm", "eV*Å" or "a.u.", which names both. Nothing if a word is no known unit.
std::optional<NamedUnits> units_named(std::string_view text);

/// The units other than atomic ones that prose mentions. "100 eV" is a quantity, and no mention.
NamedUnits units_mentioned(std::string_view prose);

}  // namespace polmesh
