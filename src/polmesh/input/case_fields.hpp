// Between the text of flags or cells and a Case.
#pragma once

#include <filesystem>

#include "polmesh/input/case_columns.hpp"
#include "polmesh/input/loaded_files.hpp"
#include "polmesh/input/potential_file.hpp"
#include "polmesh/physics/case.hpp"

namespace polmesh {

struct PlainNumber {
  Fields::Key key;
  std::optional<Decimal> Case::*member;
};

/// The inputs that are just a number, in the unit of their column. A beam's are not among them.
inline constexpr auto kPlainNumbers = std::to_array<PlainNumber>({
    {"h", &Case::h},
    {"nuclear_moment", &Case::nuclear_moment},
    {"nuclear_quadrupole", &Case::nuclear_quadrupole},
    {"hyperfine_a", &Case::hyperfine_a},
    {"hyperfine_b", &Case::hyperfine_b},
    {"magnetic_field", &Case::magnetic_field},
    {"static_field", &Case::static_field},
    {"field_gradient", &Case::field_gradient},
    {"gradient_angle", &Case::gradient_angle},
    {"blackbody", &Case::blackbody},
    {"pair_angle", &Case::pair_angle},
    {"window", &Case::window},
    {"sharing", &Case::sharing},
});

/// Reads all of a case but a real atom and its lines, which the paper's stages do not take.
/// It may be shared by threads.
struct FieldParser {
  /// Fills `input`, which may have an atom and its ground state. Throws Error, naming the column.
  Case parse(const Fields& fields, Case input = {});

  LoadedFiles<Potential> potentials;
  LoadedFiles<std::shared_ptr<const MeasuredLevels>> levels;
};

/// One spelling for each case, which parses back to it. n, kappa and l stay empty.
/// See case_spelling.cpp.
Fields fields_of(const Case& input);

/// The columns omega and wavelength may each hold a length or an energy. The unit tells which, and
/// the column's name if the unit does not.
bool holds_wavelength(const std::string& unit, bool is_named_wavelength);

/// The ends of the interval that omega or wavelength holds as first:last, in atomic units.
std::pair<double, double> frequency_interval(const Fields& fields);

/// The level, line and potential files that the fields name.
std::vector<std::string> named_files(const Fields& fields);

/// Puts `folder` in front of each relative path.
void resolve_paths(Fields& fields, const std::filesystem::path& folder);

}  // namespace polmesh
