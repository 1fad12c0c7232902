// `polmesh line`: the frequency, the shift and the strength of a line between two sublevels.
#include <fmt/format.h>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/response/spectral_line.hpp"

namespace polmesh {
namespace {

constexpr InputSet kLineInputs = kSublevelInputs.with({"beam_direction", "second_beam_direction"})
                                     .with_pairs({"state", "n", "kappa", "l", "j", "hyperfine", "m",
                                                  "hyperfine_a", "hyperfine_b"});

struct BudgetEntry {
  About column;
  std::string_view label;
  Estimate SpectralLine::*shift;
};
constexpr auto kBudget = std::to_array<BudgetEntry>({
    {{"light_shift", "Hz", "The part of the shift that the first beam causes"},
     "  light",
     &SpectralLine::light_shift},
    {{"second_light_shift", "Hz", "The part that the second beam causes"},
     "  second beam",
     &SpectralLine::second_light_shift},
    {{"stark_shift", "Hz", "The part that the static field causes"},
     "  static field",
     &SpectralLine::stark_shift},
    {{"quadrupole_shift", "Hz", "The part that the field gradient causes"},
     "  field gradient",
     &SpectralLine::quadrupole_shift},
    {{"blackbody_shift", "Hz", "The part that thermal radiation causes"},
     "  blackbody",
     &SpectralLine::blackbody_shift},
    {{"zeeman_shift", "Hz", "What the magnetic field adds to the frequency, beside the shift"},
     "Zeeman shift",
     &SpectralLine::zeeman_shift},
});

void fill_line(Record& record, const Fields& first, const Fields& second, const SpectralLine* found,
               const Ending& ending, const std::optional<Estimate>& zero = {}) {
  add_all_system(record, first);
  add_inputs(record, first, {"hyperfine", "m"});
  add_inputs(record, second, {"state", "hyperfine", "m", "hyperfine_a", "hyperfine_b"}, "partner_");
  add_nucleus_and_fields(record, first);
  add_inputs(record, first, {"beam_direction"});
  record.add_quantity(
      {"frequency", "Hz", "The second state's energy less the first's, with the shift"},
      value_of(found, &SpectralLine::frequency));
  record.add_quantity({"shift", "Hz", "What all fields but the magnetic one add"},
                      value_of(found, &SpectralLine::shift));
  record.add_quantity({"differential_polarizability", "a.u.",
                       "The second's less the first's, in the light or else static"},
                      value_of(found, &SpectralLine::differential_polarizability));
  record.add_quantity(
      {"magnetic_slope", "Hz/G", "The derivative of the frequency by the magnetic field"},
      value_of(found, &SpectralLine::magnetic_slope));
  record.add_quantity(
      {"rate", "1/s",
       "The rate of spontaneous emission of one photon, from the upper state to the lower"},
      value_of(found, &SpectralLine::rate));
  record.add_quantity({"branching_ratio", "", "That rate over the upper state's total decay rate"},
                      value_of(found, &SpectralLine::branching_ratio));
  record.add_quantity({"rabi_frequency", "Hz", "Omega/2pi, in light that is tuned to the line"},
                      value_of(found, &SpectralLine::rabi_frequency));
  record.add_text({"kind", "", "The multipole that drives it: E1, M1, E2 or 2E1"},
                  found != nullptr ? found->kind : "");
  add_last_resonance(record, found != nullptr ? found->last_resonances[0] : std::nullopt);
  add_last_resonance(record, found != nullptr ? found->last_resonances[1] : std::nullopt,
                     "partner_");
  add_status(record, ending);
  add_remarks(record, ending);

  add_newest_columns(record, first, kLineInputs, zero);
  record.add_uncertainty({"second_wavelength", "nm"},
                         found != nullptr ? found->wavelengths[1] : std::nullopt);
  for (const BudgetEntry& entry : kBudget)
    record.add_quantity(entry.column, value_of(found, entry.shift));
  record.add_quantity(
      {"pi_time", "s", "The length of a pulse that takes the atom from one end to the other"},
      value_of(found, &SpectralLine::pi_time));
  record.add_quantity(
      {"scattering_probability", "", "With two beams: that of scattering a photon in such a pulse"},
      value_of(found, &SpectralLine::scattering_probability));
  record.add_quantity({"raman_probability", "", "The part of it that changes the state"},
                      value_of(found, &SpectralLine::raman_probability));
  record.add_quantity({"decay_probability", "",
                       "Beside it, that of a spontaneous decay of either end in the pulse"},
                      value_of(found, &SpectralLine::decay_probability));
}

std::string text_of(const Query& query, const Fields& fields, const SpectralLine& found) {
  const auto name = [](const Case& input) {
    return input.state.name() + (input.hyperfine ? " F = " + m_name(*input.hyperfine) : "") +
           (input.m ? " m = " + m_name(*input.m) : "");
  };
  const Case& first = query.cases.front();
  std::string text = fmt::format("Line of {} from {} to {}\n{}\n", system_name(first), name(first),
                                 name(query.cases.back()), ion_note(query));
  const auto add = [&](std::string_view label, const std::optional<Estimate>& x,
                       std::string_view unit) {
    if (x) text += line(label, spelt(*x, unit));
  };
  add("frequency", found.frequency, "Hz");
  if (found.shift.value != 0) add("shift", found.shift, "Hz");
  for (const BudgetEntry& entry : kBudget) {
    const Estimate& part = found.*entry.shift;
    if (part.value != 0 || part.error != 0) add(entry.label, part, "Hz");
  }
  add("Δα", found.differential_polarizability,
      first.wavelength || first.omega != Decimal{} || found.wavelengths[0] ? "a.u."
                                                                           : "a.u. (static)");
  add("magnetic slope", found.magnetic_slope, "Hz/G");
  add("rate", found.rate, "/s");
  add("branching ratio", found.branching_ratio, "");
  add("Rabi frequency", found.rabi_frequency, "Hz (Ω/2π, " + found.kind + ")");
  if (const auto& time = found.pi_time)
    text += line("π time", spelt(*time, "s", UnitPrefix::for_size(time->value, true)));
  add("scattering", found.scattering_probability, "in a π pulse");
  add("  changing state", found.raman_probability, "");
  if (found.decay_probability && found.decay_probability->value > kEpsilon<double>)
    add("spontaneous decay", found.decay_probability, "in a π pulse");
  add("wavelength", found.wavelengths[0], "nm");
  add("second wavelength", found.wavelengths[1], "nm");
  return text + '\n' + field_lines(fields) + model_lines(first) + warning_lines(found.warnings);
}

Answer answer_line(const Query& query) {
  const Case& first = query.cases.front();
  const Case& second = query.cases.back();
  const SpectralLine found = query.calculator.spectral_line(first, second);
  Answer answer{.shortfall = found.converged ? "" : found.warnings.front(),
                .warnings = found.warnings,
                .resonances_below = found.resonances_below};
  std::array fields{shown_sublevel_fields(first, query), shown_sublevel_fields(second, query)};
  if (first.has_hyperfine != second.has_hyperfine) {
    fields.at(first.has_hyperfine ? 1 : 0)["hyperfine"] = kNoHyperfine;
    fields[0]["no_hyperfine"].clear();
  }
  if (query.wants_text) answer.text = text_of(query, fields[0], found);
  show_wavelengths(fields[0], found.wavelengths);
  fill_line(answer.records.emplace_back(), fields[0], fields[1], &found,
            Ending::of(query, found.warnings, found.converged), query.zero);
  return answer;
}

}  // namespace

const Command& line_command() {
  static const Command command{
      "line",
      "The frequency, shift, rate and Rabi frequency of a line between two sublevels.",
      R"(--state, --hyperfine, --m, --hyperfine-a and --hyperfine-b take one value for both ends, or two.
An end with no --m is the mean over its sublevels. Light with no wavelength is resonant.
A second beam with none is tuned to the two-photon resonance.

Examples:
  polmesh line --atom Cs --state 6s,6s --hyperfine 3,4 --m 0,0 --static-field 1kV/cm
  polmesh line --atom 87Rb --state 5s,5p3/2 --hyperfine 2,3 --m 2,3 \
      --laser-intensity 1.669mW/cm2 --polarization sigma+
  polmesh line --atom 87Rb --hyperfine 1,2 --m 0,0 --via 5p1/2 --detuning -100GHz \
    --laser-power 10mW --beam-waist 100um --polarization sigma+ --second-laser-power 10mW
  polmesh line --atom 43Ca+ --hyperfine 4,3 --m 0,1 --magnetic-field 100:200 --zero-of magnetic_slope
  polmesh line --atom 88Sr+ --state 5s,4d5/2 --m 1/2,5/2 --field-gradient 10 --blackbody 295)",
      kLineInputs,
      "frequency",
      [](Record& record, const Fields& fields, const std::string& fault) {
        fill_line(record, fields, {}, nullptr, Ending::failure(fault));
      },
      answer_line};
  return command;
}

}  // namespace polmesh
