// The columns that several commands share.
#pragma once

#include "polmesh/commands/command.hpp"
#include "polmesh/output/input_columns.hpp"

namespace polmesh {

/// One that was converted from another unit has no last digit, and is shown as a double.
std::string shown_number(const Decimal& number);
/// A case's fields as a result states them.
Fields shown_fields(const Case& input);

/// Z to nuclear_mass: which one-electron system it is.
void add_system(Record& record, const Fields& fields, std::string_view prefix = {});
/// The same, with the digits and the measured data.
void add_all_system(Record& record, const Fields& fields);

/// For a command in which ω = 0 means that there is no light.
Fields shown_sublevel_fields(const Case& input, const Query& query);
/// What `sublevels` and `line` take beside the system and the choice of a sublevel.
void add_nucleus_and_fields(Record& record, const Fields& fields);

/// Fills in the wavelength of each beam that has been tuned.
void show_wavelengths(Fields& fields, const std::array<std::optional<Estimate>, 2>& wavelengths);
/// The inputs that `sublevels` and `line` have after their first release, and the zero of a search.
void add_newest_columns(Record& record, const Fields& fields, const InputSet& inputs,
                        const std::optional<Estimate>& zero);

void add_last_resonance(Record& record, const std::optional<State>& level,
                        std::string_view prefix = {});

/// A member of a result. It is empty if there is no result, as in the record of a failed case.
template <class Found, class Member>
std::optional<Estimate> value_of(const Found* result, Member Found::*member) {
  return result != nullptr ? std::optional<Estimate>(result->*member) : std::nullopt;
}

/// How a case ended.
struct Ending {
  std::string_view status;
  std::string remarks;

  static Ending failure(const std::string& fault) { return {"failed", fault}; }
  /// The warnings, of which the first tells of any shortfall, and what the case's model leaves out.
  static Ending of(const Query& query, const std::vector<std::string>& warnings, bool converged);
  /// The same where the only warning is the shortfall, which may be empty.
  static Ending after(const std::string& shortfall, const Query& query,
                      std::vector<std::string> warnings = {});
};

void add_status(Record& record, const Ending& ending);
void add_remarks(Record& record, const Ending& ending);

}  // namespace polmesh
