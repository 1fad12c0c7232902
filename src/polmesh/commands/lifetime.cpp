// `polmesh lifetime`: the sum of all decays of a state.
#include <fmt/format.h>

#include <span>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/output/layout.hpp"
#include "polmesh/response/transition.hpp"

namespace polmesh {
namespace {

std::span<const Branch> strongest(const std::vector<Branch>& branches, std::size_t most) {
  return std::span(branches).first(std::min(most, branches.size()));
}

std::string branch_list(const std::vector<Branch>& branches) {
  return json_list(branches, [](Record& item, const Branch& branch) {
    item.add_text({"final"}, branch.final.name());
    item.add_text({"kind"}, branch.kind);
    item.add_quantity({"rate"}, branch.rate);
    item.add_quantity({"ratio"}, branch.ratio);
  });
}

void fill_lifetime(Record& record, const Fields& fields, const Lifetime* result,
                   const Ending& ending, bool with_lists) {
  std::vector<std::string> main;
  if (result != nullptr) {
    for (const Branch& branch : strongest(result->branches, 10)) {
      main.push_back(
          fmt::format("{} {} {}", branch.final.name(), branch.kind, branch.ratio.concise_text()));
    }
  }
  add_all_system(record, fields);
  record.add_quantity({"lifetime", "s", "The lifetime against spontaneous emission alone"},
                      value_of(result, &Lifetime::lifetime));
  record.add_text({"main_branches", "", "The ten strongest: final state, kind and ratio"},
                  joined(main, "; "), Role::detail);
  add_status(record, ending);
  add_remarks(record, ending);
  record.add_text({"branches", "", "All decays, with their rates and ratios"},
                  with_lists ? branch_list(result->branches) : "", Role::list);

  add_inputs(record, fields, {"blackbody"});
  record.add_quantity({"effective_lifetime", "s",
                       "The lifetime in thermal light, against all ways out of the level"},
                      value_of(result, &Lifetime::effective_lifetime));
  record.add_quantity(
      {"blackbody_ionization_rate", "1/s", "The rate at which thermal light ionizes the state"},
      value_of(result, &Lifetime::blackbody_ionization_rate));
  const bool is_thermal = with_lists && result->effective_lifetime;
  record.add_text({"stimulated_down", "", "What thermal light adds to each decay"},
                  is_thermal ? branch_list(result->stimulated_down) : "", Role::list);
  record.add_text({"stimulated_up", "", "The nearest levels that it drives the state up to"},
                  is_thermal ? branch_list(result->stimulated_up) : "", Role::list);
}

std::string branch_lines(std::string_view heading, const std::vector<Branch>& branches,
                         std::size_t most) {
  if (branches.empty()) return "";
  std::string text = fmt::format("\n  {} (ratio, and rate in 1/s)\n", heading);
  for (const Branch& branch : strongest(branches, most)) {
    text +=
        line(fmt::format("  {} {}", branch.final.name(), branch.kind),
             fmt::format("{:<22}  {}", branch.ratio.concise_text(), branch.rate.concise_text()));
  }
  if (branches.size() > most)
    text += fmt::format("    and {} weaker ones\n", branches.size() - most);
  return text;
}

std::string text_of(const Query& query, const Lifetime& result) {
  constexpr std::size_t kMostShown = 12;
  constexpr std::size_t kMostStimulatedShown = 4;
  const Case& input = query.cases.front();
  std::string text = fmt::format("Lifetime of {}\n{}\n", title(input), ion_note(query));
  text += line("lifetime", spelt(result.lifetime, "s"));
  if (result.effective_lifetime) {
    text += line("effective lifetime",
                 spelt(*result.effective_lifetime,
                       fmt::format("s (at {} K)", input.blackbody.value().text())));
    text += line("ionization rate", spelt(result.blackbody_ionization_rate.value(), "/s"));
  }
  text += branch_lines("Branches", result.branches, kMostShown) +
          branch_lines("Stimulated, down", result.stimulated_down, kMostStimulatedShown) +
          branch_lines("Stimulated, up", result.stimulated_up, kMostStimulatedShown);
  return text + '\n' + model_lines(input) + warning_lines(result.warnings) +
         line("left out", result.left_out);
}

Answer answer_lifetime(const Query& query) {
  const Lifetime result = lifetime(query.cases.front());
  Answer answer{.shortfall = result.converged ? "" : result.warnings.front(),
                .warnings = result.warnings};
  std::vector<std::string> remarks = result.warnings;
  remarks.push_back("left out: " + result.left_out);
  fill_lifetime(answer.records.emplace_back(), shown_fields(query.cases.front()), &result,
                Ending::of(query, remarks, result.converged), query.wants_lists);
  if (query.wants_text) answer.text = text_of(query, result);
  return answer;
}

}  // namespace

const Command& lifetime_command() {
  static const Command command{
      "lifetime",
      "The radiative lifetime of a state, with its branches.",
      R"(It sums all multipoles that matter, and 2E1 where no E1 leads out of the shell. --blackbody adds
the lifetime in thermal light.

Examples:
  polmesh lifetime --Z 1 --state 2s
  polmesh lifetime --atom Ca+ --state 3d5/2
  polmesh lifetime --atom Rb --state 60s --blackbody 300
  polmesh lifetime --Z 1 --n 2:20 --l 1 --model schrodinger)",
      kSystemInputs.with({"levels", "lines"}).with_added({"blackbody"}),
      "lifetime",
      [](Record& record, const Fields& fields, const std::string& fault) {
        fill_lifetime(record, fields, nullptr, Ending::failure(fault), false);
      },
      answer_lifetime};
  return command;
}

}  // namespace polmesh
