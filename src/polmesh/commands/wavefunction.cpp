// `polmesh wavefunction`: P and Q, one record for each radius.
#include "polmesh/response/wavefunction.hpp"

#include <fmt/format.h>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/input/limits.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

std::vector<Decimal> radii_of(const Fields& fields) {
  std::vector<Decimal> radii;
  if (fields["r"].empty()) return radii;
  const ValueList values(fields["r"], Expansion::fine_range);
  if (values.size() > kMostTablePoints) fail("more than the limit of {} points", kMostTablePoints);
  for (std::size_t i = 0; i < values.size(); ++i)
    radii.push_back(read_quantity(values.at(i), Dimension::length, "a.u."));
  return radii;
}

void fill_wavefunction(Record& record, const Fields& fields, const Wavefunction* result,
                       std::size_t i, const Ending& ending) {
  const auto of = [&](Estimate WavefunctionPoint::*member) {
    return result != nullptr ? std::optional(result->points[i].*member) : std::nullopt;
  };
  add_all_system(record, fields);
  add_inputs(record, fields, {"r"});
  record.add_estimate({"P", "bohr^-1/2", "The large component; positive next to the origin"},
                      of(&WavefunctionPoint::P));
  record.add_estimate({"Q", "bohr^-1/2", "The small one; P^2 + Q^2 integrates to 1"},
                      of(&WavefunctionPoint::Q));
  record.add_estimate(
      {"energy", "hartree", "The state's energy in the model, without the rest energy"},
      value_of(result, &Wavefunction::energy), {}, Role::detail);
  add_status(record, ending);
  add_remarks(record, ending);
}

Answer answer_wavefunction(const Query& query) {
  const Case& input = query.cases.front();
  const Wavefunction result =
      wavefunction(input, located([] { return "r"; }, [&] { return radii_of(query.fields); }));
  Answer answer{.shortfall = accuracy_of(input).verdict(result.digits).warning};
  const Ending ending = Ending::after(answer.shortfall, query);
  Fields fields = shown_fields(input);
  for (std::size_t i = 0; i < result.points.size(); ++i) {
    fields["r"] = shown_number(result.points[i].r);
    fill_wavefunction(answer.records.emplace_back(), fields, &result, i, ending);
  }
  if (!query.wants_text) return answer;
  const std::string convention =
      input.model == Model::dirac
          ? line("convention", "∫ (P² + Q²) dr = 1; P > 0 next to the origin") +
                line("", "Q = c (d/dr + κ/r) P/(2c² + E − V)")
          : line("convention", "∫ P² dr = 1; P > 0 next to the origin");
  answer.text = fmt::format("Wave function of {}\n{}\n", title(input), ion_note(query)) +
                line("energy", spelt(result.energy, "hartree")) + model_lines(input) + convention +
                '\n' + table_text(wavefunction_command(), answer);
  return answer;
}

}  // namespace

const Command& wavefunction_command() {
  static const Command command{"wavefunction",
                               "The radial functions P and Q of a state.",
                               R"(The digits count from the largest value of each.

Examples:
  polmesh wavefunction --Z 92 --state 3s --format csv
  polmesh wavefunction --Z 1 --state 2p1/2 --r 0:20:0.5)",
                               kSystemInputs.with({"r"}),
                               "P",
                               [](Record& record, const Fields& fields, const std::string& fault) {
                                 fill_wavefunction(record, fields, nullptr, 0,
                                                   Ending::failure(fault));
                               },
                               answer_wavefunction};
  return command;
}

}  // namespace polmesh
