// `polmesh moments`: the g factor, the quadrupole moment and the size of a level.
#include "polmesh/response/moments.hpp"

#include <fmt/format.h>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

void fill_moments(Record& record, const Fields& fields, const Moments* result,
                  const Ending& ending) {
  add_all_system(record, fields);
  record.add_quantity({"g_factor", "", "Landé's g; a real atom's has the electron's anomaly"},
                      value_of(result, &Moments::g_factor));
  record.add_quantity({"quadrupole_moment", "e a0^2", "-<r^2 P_2> at m = j"},
                      value_of(result, &Moments::quadrupole_moment));
  record.add_quantity({"mean_radius", "a.u.", "<r> of the active electron, or the mean of two"},
                      value_of(result, &Moments::mean_radius));
  record.add_quantity({"rms_radius", "a.u.", "The root of its <r^2>"},
                      value_of(result, &Moments::rms_radius));
  add_status(record, ending);
  add_remarks(record, ending);
}

std::string text_of(const Query& query, const Moments& result, const Answer& answer) {
  const Case& input = query.cases.front();
  return fmt::format("Moments of {}\n{}\n", title(input), ion_note(query)) +
         line("g factor", result.g_factor ? spelt(*result.g_factor) : "none, since j = 0") +
         line("quadrupole moment", spelt(result.quadrupole_moment, "e a₀²")) +
         line("mean radius", spelt(result.mean_radius, "a₀")) +
         line("rms radius", spelt(result.rms_radius, "a₀")) + '\n' + model_lines(input) +
         warning_lines(answer.warnings);
}

Answer answer_moments(const Query& query) {
  const Case& input = query.cases.front();
  const Moments result = moments(input);
  Answer answer{.shortfall = accuracy_of(input).verdict(result.digits).warning};
  if (!result.converged) answer.warnings = {answer.shortfall};
  fill_moments(answer.records.emplace_back(), shown_fields(input), &result,
               Ending::after(answer.shortfall, query));
  if (query.wants_text) answer.text = text_of(query, result, answer);
  return answer;
}

}  // namespace

const Command& moments_command() {
  static const Command command{"moments",
                               "The g factor, the quadrupole moment and the radius of a level.",
                               R"(Examples:
  polmesh moments --Z 92 --state 1s --digits 20
  polmesh moments --atom Ca+ --state 3d5/2)",
                               kSystemInputs,
                               "g_factor",
                               [](Record& record, const Fields& fields, const std::string& fault) {
                                 fill_moments(record, fields, nullptr, Ending::failure(fault));
                               },
                               answer_moments};
  return command;
}

}  // namespace polmesh
