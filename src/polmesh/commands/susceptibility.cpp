// `polmesh susceptibility`: the magnetizability and the nuclear shielding of an s state.
#include "polmesh/response/susceptibility.hpp"

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

void fill_susceptibility(Record& record, const Fields& fields, const Susceptibility* result,
                         const Ending& ending) {
  add_all_system(record, fields);
  record.add_quantity({"magnetizability", "a.u.",
                       "chi, with which a magnetic field shifts the level by -chi B^2/2"},
                      value_of(result, &Susceptibility::magnetizability));
  record.add_quantity(
      {"shielding", "", "sigma, with which the nucleus feels the field (1 - sigma) B"},
      value_of(result, &Susceptibility::shielding));
  add_status(record, ending);
  add_remarks(record, ending);
}

Answer answer_susceptibility(const Query& query) {
  const Case& input = query.cases.front();
  const Susceptibility result = susceptibility(input);
  Answer answer{.shortfall = accuracy_of(input).verdict(result.digits).warning};
  if (!result.converged) answer.warnings = {answer.shortfall};
  fill_susceptibility(answer.records.emplace_back(), shown_fields(input), &result,
                      Ending::after(answer.shortfall, query));
  if (query.wants_text)
    answer.text = "Magnetic response of " + title(input) + '\n' + ion_note(query) + '\n' +
                  line("magnetizability", spelt(result.magnetizability, "a.u.")) +
                  line("shielding", spelt(result.shielding)) + '\n' + model_lines(input) +
                  warning_lines(answer.warnings);
  return answer;
}

}  // namespace

const Command& susceptibility_command() {
  static const Command command{"susceptibility",
                               "The magnetizability and the nuclear shielding of an s state.",
                               R"(Examples:
  polmesh susceptibility --Z 50 --digits 20
  polmesh susceptibility --Z 92 --state 2s --nuclear-radius 5.8571)",
                               kSystemInputs,
                               "magnetizability",
                               [](Record& record, const Fields& fields, const std::string& fault) {
                                 fill_susceptibility(record, fields, nullptr,
                                                     Ending::failure(fault));
                               },
                               answer_susceptibility};
  return command;
}

}  // namespace polmesh
