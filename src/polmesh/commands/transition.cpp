// `polmesh transition`: the decays of a state, one record for each final state and kind.
#include "polmesh/response/transition.hpp"

#include <fmt/format.h>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/output/layout.hpp"

namespace polmesh {
namespace {

std::string spectrum_list(const Transition& transition) {
  return json_list(transition.spectrum, [](Record& item, const SpectrumPoint& point) {
    item.add_number({"sharing"}, point.sharing.text());
    item.add_quantity({"spectrum"}, point.rate);
  });
}

void fill_transition(Record& record, const Fields& fields, const Transition* found,
                     const Ending& ending, bool with_lists) {
  static const Transition none;
  const Transition& t = found != nullptr ? *found : none;
  add_all_system(record, fields);
  add_inputs(record, fields, {"final", "kind", "m", "sharing"});
  record.add_quantity({"omega", "hartree", "The energy that is released"},
                      value_of(found, &Transition::omega));
  record.add_quantity({"wavelength", "nm", "The vacuum wavelength of one photon with that energy"},
                      value_of(found, &Transition::wavelength));
  record.add_quantity({"matrix_element", "", "Reduced, in e a0^L or in Bohr magnetons a0^(L-1)"},
                      t.matrix_element);
  record.add_quantity({"oscillator_strength", "", "The oscillator strength for absorption"},
                      t.oscillator_strength);
  record.add_quantity({"rate", "1/s", "The rate of spontaneous emission"}, t.rate);
  record.add_quantity({"spectrum", "1/s", "2E1: dW/dy at the sharing y, by default 1/2"},
                      t.spectrum.empty() ? std::nullopt : std::optional(t.spectrum.back().rate));
  record.add_quantity({"two_photon_amplitude", "Hz per W/m²", "2E1: beta_ge of Haas et al."},
                      t.two_photon_amplitude);
  add_status(record, ending);
  add_remarks(record, ending);
  record.add_text({"spectrum_points", "", "2E1: dW/dy across the spectrum"},
                  with_lists ? spectrum_list(t) : "", Role::list);
}

std::string element_unit(const std::string& kind) {
  if (!kind.starts_with('M')) return "a.u.";
  return kind == "M1" ? "μ_B" : fmt::format("μ_B a₀^{}", parse_integer(kind.substr(1)) - 1);
}

std::string text_of(const Transition& t) {
  std::string text = fmt::format("  {} to {}\n", t.kind, t.final.name());
  const auto add = [&](std::string_view label, const std::optional<Estimate>& x,
                       std::string_view unit) {
    if (x) text += line(fmt::format("  {}", label), spelt(*x, unit));
  };
  add("rate", t.rate, "/s");
  add("ω", t.omega, "a.u.");
  add("wavelength", t.wavelength, "nm");
  add("matrix element", t.matrix_element, element_unit(t.kind));
  add("f", t.oscillator_strength, "");
  add("β_ge", t.two_photon_amplitude, "Hz per W/m²");
  for (const auto& [sharing, rate] : t.spectrum) add("dW/dy at " + sharing.text(), rate, "/s");
  return text + '\n';
}

Answer answer_transition(const Query& query) {
  constexpr std::size_t kMostBlocks = 4;
  const Case& input = query.cases.front();
  const std::vector<Transition> found = transitions(input);
  if (input.m && std::ranges::count(found, "2E1", &Transition::kind) == 0)
    fail("m serves only the amplitude of 2E1: the rates are the same for all sublevels");
  Fields fields = shown_fields(input);
  Answer answer;
  std::string blocks;
  for (const Transition& transition : found) {
    fields["final"] = transition.final.name();
    fields["kind"] = transition.kind;
    fill_transition(answer.records.emplace_back(), fields, &transition,
                    Ending::of(query, transition.warnings, transition.converged),
                    query.wants_lists);
    if (!transition.converged) answer.shortfall = transition.warnings.front();
    for (const std::string& warning : transition.warnings) add_once(answer.warnings, warning);
    if (query.wants_text && found.size() <= kMostBlocks) blocks += text_of(transition);
  }
  if (!query.wants_text) return answer;
  answer.text = fmt::format("Transitions from {}\n{}\n", title(input), ion_note(query));
  answer.text += blocks.empty() ? table_text(transition_command(), answer) : blocks;
  answer.text += model_lines(input) + line("convention", input.model == Model::dirac
                                                             ? "spontaneous rates, with retardation"
                                                             : "spontaneous rates, no retardation");
  if (!blocks.empty()) answer.text += warning_lines(answer.warnings);
  return answer;
}

}  // namespace

const Command& transition_command() {
  static const Command command{
      "transition",
      "Matrix elements, oscillator strengths and rates of one and two photons.",
      R"(With no --final it takes all lower levels, and with no --kind all that are allowed.
--m chooses the sublevel of the two-photon amplitude.

Examples:
  polmesh transition --Z 92 --state 2p3/2 --final 1s
  polmesh transition --Z 1:100 --state 2s --final 1s --kind 2E1 --format csv
  polmesh transition --Z 1 --state 2s --final 1s --sharing 0.01:0.5:0.01)",
      kSystemInputs.with({"levels", "lines", "final", "kind", "m", "sharing"}),
      "rate",
      [](Record& record, const Fields& fields, const std::string& fault) {
        fill_transition(record, fields, nullptr, Ending::failure(fault), false);
      },
      answer_transition};
  return command;
}

}  // namespace polmesh
