// `polmesh sublevels`: the eigenstates of a level in a magnetic field, a static field and light.
#include "polmesh/response/sublevels.hpp"

#include <fmt/format.h>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/output/layout.hpp"

namespace polmesh {
namespace {

std::string label_text(const std::optional<double>& number) {
  return number ? fmt::format("{}", *number) : "";
}

std::string raman_list(const Sublevel& sublevel) {
  return json_list(sublevel.raman_branches, [](Record& item, const RamanBranch& branch) {
    item.add_text({"final"}, branch.final.name());
    item.add_number({"hyperfine"}, label_text(branch.hyperfine));
    item.add_number({"m"}, label_text(branch.m));
    item.add_quantity({"rate"}, branch.rate);
  });
}

void fill_sublevel(Record& record, const Fields& fields, const Sublevel* sublevel,
                   const std::optional<State>& last_resonance, const Ending& ending,
                   bool with_lists, const std::optional<Estimate>& zero = {}) {
  add_all_system(record, fields);
  add_nucleus_and_fields(record, fields);
  add_inputs(record, fields, {"hyperfine", "m"});
  record.add_quantity(
      {"weight", "", "The weight that the state with this F and m has in the sublevel"},
      value_of(sublevel, &Sublevel::weight));
  record.add_quantity({"frequency", "Hz", "The energy above the level's centroid in no field"},
                      value_of(sublevel, &Sublevel::frequency));
  record.add_quantity({"shift", "Hz", "What all fields but the magnetic one add"},
                      value_of(sublevel, &Sublevel::shift));
  record.add_quantity(
      {"scattering_rate", "1/s", "The rate of scattering photons, into any final state"},
      value_of(sublevel, &Sublevel::scattering_rate));
  record.add_quantity({"raman_rate", "1/s", "The part of it that leads to another state"},
                      value_of(sublevel, &Sublevel::raman_rate));
  record.add_quantity({"trap_depth", "K", "The depth at the focus; negative if the light repels"},
                      value_of(sublevel, &Sublevel::trap_depth));
  record.add_quantity({"radial_frequency", "Hz", "The trap frequency across the beam"},
                      value_of(sublevel, &Sublevel::radial_frequency));
  record.add_quantity({"axial_frequency", "Hz", "The trap frequency along the beam"},
                      value_of(sublevel, &Sublevel::axial_frequency));
  add_inputs(record, fields, {"window"});
  record.add_text(
      {"main_level", "", "Within a window: the level that has the largest weight in the state"},
      sublevel != nullptr && sublevel->main_level ? sublevel->main_level->name() : "");
  add_last_resonance(record, last_resonance);
  add_status(record, ending);
  add_remarks(record, ending);
  record.add_text({"raman_branches", "", "The final states of Raman scattering, with their rates"},
                  with_lists ? raman_list(*sublevel) : "", Role::list);
  add_newest_columns(record, fields, kSublevelInputs, zero);
  record.add_quantity(
      {"recoil_frequency", "Hz", "The recoil energy of one photon of the trap, over h"},
      value_of(sublevel, &Sublevel::recoil_frequency));
  record.add_quantity({"trap_depth_recoils", "", "The trap's depth in recoil energies"},
                      value_of(sublevel, &Sublevel::trap_depth_recoils));
}

Answer answer_sublevels(const Query& query) {
  const Case& input = query.cases.front();
  const Sublevels result = query.calculator.sublevels(input, query.wants_lists);
  Answer answer{.shortfall = result.converged ? "" : result.warnings.front(),
                .warnings = result.warnings,
                .resonances_below = result.resonances_below};
  const Ending ending = Ending::of(query, result.warnings, result.converged);
  Fields fields = shown_sublevel_fields(input, query);
  show_wavelengths(fields, result.wavelengths);
  answer.records.reserve(result.sublevels.size());
  for (const Sublevel& sublevel : result.sublevels) {
    fields["hyperfine"] = label_text(sublevel.hyperfine);
    fields["m"] = label_text(sublevel.m);
    fill_sublevel(answer.records.emplace_back(), fields, &sublevel, result.last_resonance, ending,
                  query.wants_lists, query.zero);
  }
  if (!query.wants_text) return answer;
  const bool is_one_m = result.sublevels.size() == 1 || (input.m && !result.sublevels.empty());
  answer.text =
      fmt::format("Sublevels of {}{}\n{}\n", title(input),
                  is_one_m ? ", m = " + m_name(result.sublevels.front().m) : "", ion_note(query)) +
      table_text(sublevels_command(), answer) + field_lines(fields) + model_lines(input);
  return answer;
}

}  // namespace

const Command& sublevels_command() {
  static const Command command{
      "sublevels",
      "The sublevels of a level in magnetic and static fields and in light.",
      R"(The magnetic field sets the axis z. --hyperfine and --m pick sublevels; the default is all.

Examples:
  polmesh sublevels --atom 87Rb --magnetic-field 0:100:10
  polmesh sublevels --atom 87Rb --state 5p3/2 --magnetic-field 5G --wavelength 1064 \
      --laser-power 10mW --beam-waist 1um --light-angle 30
  polmesh sublevels --atom 88Sr --wavelength 813.428 --laser-power 1 --beam-waist 50 --standing-wave
  polmesh sublevels --atom Rb --state 45s --no-hyperfine --m 1/2 --static-field 0:10:0.1 \
      --window 100GHz
  polmesh sublevels --Z 83 --state 1s --nuclear-radius 5.52 --nuclear-spin 9/2 --nuclear-moment 4.09)",
      kSublevelInputs.with({"window"}),
      "frequency",
      [](Record& record, const Fields& fields, const std::string& fault) {
        fill_sublevel(record, fields, nullptr, {}, Ending::failure(fault), false);
      },
      answer_sublevels};
  return command;
}

}  // namespace polmesh
