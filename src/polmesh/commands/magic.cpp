// `polmesh magic`: where two states have the same polarizability, or where one has none.
#include "polmesh/response/magic.hpp"

#include <fmt/format.h>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

struct Row {
  std::string_view kind;
  Fields first;
  Fields partner{};
  std::string same_n_levels{};
  std::string left_out{};
};

std::vector<std::string> warnings_of(const Crossing& crossing) {
  std::vector<std::string> warnings;
  if (crossing.detuning) {
    warnings.push_back(fmt::format("only {:.0e} ω from a resonance, whose width is left out",
                                   *crossing.detuning / crossing.omega.value));
  }
  for (const std::string& warning : crossing.warnings) add_once(warnings, warning);
  return warnings;
}

void fill_crossing(Record& record, const Row& row, const Crossing* crossing, const Ending& ending) {
  const About wavelength{"wavelength", "nm", "The wavelength of the crossing, in vacuum"};
  const About omega{"omega", "hartree", "The frequency"};
  const About alpha{"polarizability", "a.u.", "The polarizability that both states have there"};
  const About light_shift{"light_shift", "Hz per kW/cm²",
                          "The light shift of each state; dipole only"};
  const auto shift =
      row.first["multipole"] == "1" ? value_of(crossing, &Crossing::light_shift) : std::nullopt;

  record.add_text({"kind", "", "magic or tune-out"}, std::string(row.kind), Role::input);
  add_system(record, row.first);
  add_inputs(record, row.first, {"m"});
  add_inputs(record, row.partner, {"state", "m"}, "partner_");
  add_inputs(record, row.first, {"multipole", "units"});
  record.add_estimate(wavelength, value_of(crossing, &Crossing::wavelength));
  record.add_estimate(omega, value_of(crossing, &Crossing::omega));
  record.add_estimate(alpha, value_of(crossing, &Crossing::polarizability), "error");
  record.add_estimate(light_shift, shift);
  record.add_text({"same_n_levels", "", "What became of the levels with a state's own n"},
                  row.same_n_levels, Role::input);
  add_remarks(record, ending);
  add_status(record, ending);
  add_inputs(record, row.first, {"polarization", "atom", "hyperfine", "lines", "no_measured_data"});
  add_inputs(record, row.partner, {"atom", "hyperfine"}, "partner_");
  record.add_uncertainty(wavelength, value_of(crossing, &Crossing::wavelength));
  record.add_uncertainty(omega, value_of(crossing, &Crossing::omega));
  record.add_uncertainty(alpha, value_of(crossing, &Crossing::polarizability), "uncertainty");
  record.add_uncertainty(light_shift, shift);
  const bool is_beside_pole = crossing != nullptr && crossing->detuning;
  record.add_number(
      {"detuning", "hartree", "The distance to a resonance, if that is below 1e-4 of omega"},
      is_beside_pole ? fmt::format("{:.0e}", *crossing->detuning) : "", Role::detail);
  add_inputs(record, row.first, {"digits", "levels"});
  add_inputs(record, row.partner,
             {"Z", "model", "potential", "c", "nucleus", "nuclear_radius", "skin_thickness",
              "nuclear_mass", "polarization"},
             "partner_");
  record.add_text({"left_out", "", "What the search and the model leave out"}, row.left_out,
                  Role::detail);
}

std::string unsearched_text(const CrossingSearch& search) {
  return search.resonances == 1
             ? "within 1e-9 ω of the resonance in the interval"
             : fmt::format("within 1e-9 ω of the {} resonances in the interval", search.resonances);
}

std::string text_of(const Query& query, const CrossingSearch& search) {
  const auto name = [](const Case& input) {
    return input.state.name() + (input.hyperfine ? " F = " + m_name(*input.hyperfine) : "") +
           (input.m ? " (m = " + m_name(*input.m) + ")" : "");
  };
  const Case& first = query.cases.front();
  const bool is_magic = query.cases.size() == 2;
  std::string systems = system_name(first);
  if (system_name(query.cases.back()) != systems)
    systems += " and " + system_name(query.cases.back());
  const std::string light = fields_of(first)["polarization"];
  std::string text = fmt::format(
      "{} wavelengths of {}{}, {}, {}{}\n{}\n", is_magic ? "Magic" : "Tune-out", name(first),
      is_magic ? " and " + name(query.cases.back()) : "", systems, multipole_name(first.multipole),
      light.empty() ? "" : ", " + light, ion_note(query));
  if (search.crossings.empty()) {
    const bool is_certain = search.resonances == 0 && search.warnings.empty();
    text += is_certain ? "  There are none in the interval.\n\n"
                       : "  The search found no crossing.\n\n";
  }
  for (const Crossing& crossing : search.crossings) {
    text += line("wavelength", spelt(crossing.wavelength, "nm")) +
            line("ω", spelt(crossing.omega, "a.u."));
    if (is_magic)
      text +=
          line("polarizability", spelt(crossing.polarizability, polarizability_unit_name(first)));
    if (is_magic && first.multipole == 1)
      text += line("light shift", spelt(crossing.light_shift, "Hz per kW/cm²"));
    text += warning_lines(warnings_of(crossing)) + '\n';
  }
  text += warning_lines(search.warnings);
  if (search.resonances > 0) text += line("not searched", unsearched_text(search));
  return text + line("same-n levels", same_n_treatment(first)) +
         model_lines(first, query.cases.back()) + line("convention", kLightConvention);
}

Answer answer_magic(const Query& query) {
  const auto [low, high] = frequency_interval(query.fields);
  const Case& first = query.cases.front();
  const bool is_magic = query.cases.size() == 2;
  const CrossingSearch search = is_magic ? search_magic(first, query.cases.back(), low, high)
                                         : search_tune_out(first, low, high);
  std::vector<std::string> left_out = system_caveats(first);
  for (const std::string& caveat : system_caveats(query.cases.back())) add_once(left_out, caveat);
  if (search.resonances > 0) left_out.push_back("no search " + unsearched_text(search));
  const Row row{is_magic ? "magic" : "tune-out", shown_fields(first),
                is_magic ? shown_fields(query.cases.back()) : Fields{}, same_n_treatment(first),
                joined(left_out, "; ")};
  Answer answer{.notices = search.warnings};
  if (search.crossings.empty() && search.resonances > 0)
    answer.notices.push_back("no crossing was found, but none is sought " +
                             unsearched_text(search));
  const Accuracy accuracy = accuracy_of(first, query.cases.back());
  for (const Crossing& crossing : search.crossings) {
    // Measured levels bring an uncertainty that no calculation can reduce.
    const std::string shortfall =
        first.levels && !first.digits
            ? ""
            : accuracy.verdict(accuracy.digits_of(crossing.wavelength)).warning;
    if (!shortfall.empty()) answer.shortfall = shortfall;
    // With no caveats, since programs take empty remarks for a crossing that needs no second look.
    std::vector<std::string> remarks = warnings_of(crossing);
    if (!shortfall.empty()) remarks.insert(remarks.begin(), shortfall);
    fill_crossing(answer.records.emplace_back(), row, &crossing,
                  {shortfall.empty() ? "ok" : "short", joined(remarks, "; ")});
    std::ranges::copy(warnings_of(crossing), std::back_inserter(answer.warnings));
  }
  if (query.wants_text) answer.text = text_of(query, search);
  return answer;
}

}  // namespace

const Command& magic_command() {
  static const Command command{
      "magic",
      "The magic wavelengths of two states, or the tune-out wavelengths of one.",
      R"(--wavelength or --omega gives the interval. --state and --m take one value or two.
Levels of the same n are left out unless --levels gives their energies.

Examples:
  polmesh magic --Z 1 --state 1s,2s --nuclear-mass proton --wavelength 400:700
  polmesh magic --atom Cs --state 6s,6p3/2 --wavelength 900:1000
  polmesh magic --Z 1 --state 1s --omega 0.3:0.47)",
      kSystemInputs
          .with({"multipole", "units", "levels", "lines", "hyperfine", "m", "polarization", "omega",
                 "wavelength", "partner_potential", "hyperfine_constants"})
          .in_pairs(),
      "wavelength",
      [](Record& record, const Fields& fields, const std::string& fault) {
        fill_crossing(record, {"", fields}, nullptr, Ending::failure(fault));
      },
      answer_magic};
  return command;
}

}  // namespace polmesh
