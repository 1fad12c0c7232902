// `polmesh`: the polarizability of one state.
#include <fmt/format.h>

#include "polmesh/commands/calculate_text.hpp"
#include "polmesh/commands/common_columns.hpp"
#include "polmesh/output/layout.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {
namespace {

// A total's error is its whole uncertainty, with the rounding of the printed value.
void add_total(Record& record, const About& about, std::string_view error_name,
               const std::optional<Total>& total) {
  std::string error;
  if (total) {
    const double printed = Decimal::parse(total->value.error_text()).value();
    const double whole = total->uncertainty - total->value.error + printed;
    error = Estimate{.uncertainty = total->uncertainty == 0 ? 0 : whole}.uncertainty_text();
  }
  record.add_number(about, total ? total->value.text() : "");
  record.add_number({error_name, about.unit, "Its error plus its standard uncertainty"}, error);
}

std::string channel_list(const Result& result) {
  return json_list(result.channels, [](Record& item, const ChannelResult& channel) {
    item.add_text({"channel"}, channel.wave.name());
    item.add_estimate({"reduced_polarizability"}, channel.reduced, "error");
  });
}

std::string excluded_list(const Result& result) {
  return json_list(result.excluded, [](Record& item, const ExcludedLevel& level) {
    item.add_text({"state"}, level.state.name());
    item.add_estimate({"energy"}, level.energy);
    item.add_estimate({"numerator"}, level.numerator);
  });
}

std::string contribution_list(const Result& result) {
  return json_list(result.contributions, [](Record& item, const Contribution& part) {
    item.add_text({"name"}, part.name);
    item.add_quantity({"value"}, part.value);
  });
}

void fill_result(Record& record, const Fields& fields, const Result* result, const Ending& ending,
                 bool with_lists) {
  static const Result none;
  const Result& r = result != nullptr ? *result : none;
  for (std::size_t i = 0; i < kCaseColumns.size(); ++i) {
    if (kCaseColumns[i].is_later() || spells_state(i)) continue;
    const bool is_derived = i == Fields::Key("omega").index && !fields["wavelength"].empty();
    add_input(record, fields, i, "", is_derived ? Role::detail : Role::input);
  }
  record.add_estimate({"energy", "a.u.", "The energy of the state, without the rest energy"},
                      value_of(result, &Result::energy), {}, Role::detail);
  record.add_estimate({"polarizability", "a.u.", "The scalar value: the mean over m"},
                      value_of(result, &Result::polarizability), "error");
  record.add_estimate({"tensor", "a.u.", "Dipole: the value at m = j minus the scalar"}, r.tensor);
  record.add_estimate({"vector", "a.u.", "Dipole: sigma+ minus sigma- light at m = j"}, r.vector);
  record.add_estimate({"sublevel", "a.u.", "The value at m, in linear light"}, r.sublevel);
  add_total(record, {"total", "a.u.", "The scalar value with the measured levels"}, "total_error",
            r.total);
  add_total(record, {"total_tensor", "a.u.", "The tensor value with the measured levels"},
            "total_tensor_error", r.total_tensor);
  add_total(record, {"total_vector", "a.u.", "The vector value with the measured levels"},
            "total_vector_error", r.total_vector);
  add_total(record, {"total_sublevel", "a.u.", "The value at m with the measured levels"},
            "total_sublevel_error", r.total_sublevel);
  record.add_number(
      {"resonances_below", "", "The poles between 0 and omega"},
      result != nullptr && r.imaginary.error == 0 ? std::to_string(r.resonances_below) : "",
      Role::detail);
  add_status(record, ending);
  add_remarks(record, ending);

  add_inputs(record, fields, {"laser_intensity", "polarization", "static_field", "blackbody"});
  record.add_quantity(
      {"imaginary", "a.u.", "The imaginary part of the scalar value, above the threshold"},
      value_of(result, &Result::imaginary));
  record.add_quantity({"cross_section", "a.u.", "The photoionization cross section; dipole only"},
                      r.cross_section);
  record.add_quantity(
      {"shift", "Hz", "The shift in the laser or the static field, at m or as the mean"}, r.shift);
  record.add_quantity({"ionization_rate", "1/s", "The rate at which the laser ionizes the state"},
                      r.ionization_rate);
  record.add_quantity({"blackbody_shift", "Hz", "The shift in thermal radiation"},
                      r.blackbody_shift);
  add_inputs(record, fields, {"atom", "hyperfine", "lines", "no_measured_data"});
  record.add_uncertainty({"polarizability", "a.u."}, r.polarizability, "uncertainty");
  record.add_uncertainty({"tensor", "a.u."}, r.tensor);
  record.add_uncertainty({"vector", "a.u."}, r.vector);
  record.add_uncertainty({"sublevel", "a.u."}, r.sublevel);
  record.add_uncertainty({"energy", "a.u."}, r.energy);
  add_last_resonance(record, r.last_resonance);
  record.add_text({"contributions", "", "A real atom's largest lines, the rest and the core"},
                  with_lists ? contribution_list(r) : "", Role::list);
  record.add_text({"channels", "", "The reduced polarizabilities"},
                  with_lists ? channel_list(r) : "", Role::list);
  record.add_text({"excluded_levels", "", "The levels that the sums leave out"},
                  with_lists ? excluded_list(r) : "", Role::list);
}

Answer answer_calculate(const Query& query) {
  const Case& input = query.cases.front();
  const Result result = query.calculator(input);
  Fields fields = shown_fields(input);
  if (input.wavelength) fields["omega"] = fmt::format("{}", to_double(frequency(input)));

  Answer answer{.shortfall = result.converged ? "" : result.warnings.front(),
                .warnings = result.warnings};
  std::vector<std::string> remarks = result.warnings;
  if (input.m && input.polarization != Polarization::linear)
    remarks.emplace_back("the polarization acts on the shift, and sublevel is for linear light");
  const auto is_other = [&](const ExcludedLevel& level) {
    return level.state != input.state.in(input.model);
  };
  if (!result.total && std::ranges::any_of(result.excluded, is_other))
    remarks.emplace_back("left out: the levels of the same n");
  fill_result(answer.records.emplace_back(), fields, &result,
              Ending::of(query, remarks, result.converged), query.wants_lists);
  if (query.wants_text) answer.text = calculate_text(query, result);
  return answer;
}

}  // namespace

const Command& calculate_command() {
  static const Command command{
      "calculate",
      "Multipole polarizabilities of ions and atoms with one or two active electrons.",
      R"(Examples:
  polmesh --Z 92 --state 2p3/2 --multipole 2
  polmesh --Z 1 --state 1s --model schrodinger --potential yukawa:mu=1.19
  polmesh --atom Rb --state 5s --wavelength 800:1100:50 --columns wavelength,polarizability
  polmesh sublevels --atom 87Rb --wavelength 1064 --laser-power 10mW --beam-waist 1um
  polmesh magic --atom Sr --state 1S0,3P0 --wavelength 700:900
  polmesh lifetime --atom Rb --state 60s --blackbody 300
  polmesh --cases cases.csv --format csv

A number may be a list (1,2,4) or a range (first:last or first:last:step), and may have a unit.
One parameter of a potential may be a range too: yukawa:mu=0:1:0.1.
Limits: 28 digits, Z <= 137, n <= 200, multipole <= 10, a million cases.)",
      kFirstInputs.with({"laser_intensity", "polarization", "static_field", "blackbody", "atom",
                         "hyperfine", "lines", "no_measured_data", "hyperfine_constants", "j"}),
      "polarizability",
      [](Record& record, const Fields& fields, const std::string& fault) {
        fill_result(record, fields, nullptr, Ending::failure(fault), false);
      },
      answer_calculate};
  return command;
}

}  // namespace polmesh
