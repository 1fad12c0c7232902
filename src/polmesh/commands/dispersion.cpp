// `polmesh dispersion`: the long-range coefficients of two atoms.
#include "polmesh/response/dispersion.hpp"

#include <fmt/format.h>

#include <span>

#include "polmesh/commands/common_columns.hpp"
#include "polmesh/commands/report_lines.hpp"
#include "polmesh/output/layout.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

struct Coefficient {
  About about;
  int power;
  Estimate Dispersion::*member;
};

constexpr std::array<Coefficient, 3> kCoefficients{{
    {{"C6", "a.u.", "The dispersion energy is -C6/R^6 - C8/R^8 - C10/R^10"}, 6, &Dispersion::C6},
    {{"C8", "a.u.", "The coefficient of -1/R^8"}, 8, &Dispersion::C8},
    {{"C10", "a.u.", "The coefficient of -1/R^10"}, 10, &Dispersion::C10},
}};

std::string distance_text(const Dispersion& result) {
  return fmt::format("{:.3g}", result.least_distance.value());
}

std::string pair_list(const Dispersion& result) {
  return json_list(result.pairs, [](Record& item, const PairOfLevels& pair) {
    item.add_text({"state"}, pair.first.name());
    item.add_text({"partner_state"}, pair.second.name());
    item.add_quantity({"distance"}, pair.distance);
    item.add_quantity({"C6_GHz"}, pair.C6);
  });
}

std::string unit_name(const Case& input, int power) {
  return input.units == Units::si ? fmt::format("J m^{}", power) : "a.u.";
}

std::string pair_lines(const Case& first, const Dispersion& result) {
  constexpr std::size_t kMostShown = 6;
  std::string text;
  if (result.C3) {
    text += line("C3", spelt(*result.C3, unit_name(first, 3))) +
            line("", spelt(result.C3_in_gigahertz.value(), "GHz µm³"));
  }
  text += line("holds from", distance_text(result) + " µm");
  if (!result.pairs.empty())
    text += "\n  Pairs of levels (part of C6 in GHz µm⁶, and distance in Hz)\n";
  for (const PairOfLevels& pair :
       std::span(result.pairs).first(std::min(kMostShown, result.pairs.size()))) {
    text += fmt::format("    {:<22}{:<22}  {}\n", pair.first.name() + " + " + pair.second.name(),
                        pair.C6.concise_text(), pair.distance.concise_text());
  }
  return text;
}

void fill_dispersion(Record& record, const Fields& first, const Fields& second,
                     const Dispersion* result, const Ending& ending, bool with_lists) {
  const auto of = [&](const Coefficient& coefficient) {
    const bool is_given = result != nullptr && (coefficient.power == 6 || result->has_C8_and_C10);
    return is_given ? std::optional(result->*coefficient.member) : std::nullopt;
  };
  add_system(record, first);
  add_system(record, second, "partner_");
  add_inputs(record, first, {"units"});
  for (const Coefficient& coefficient : kCoefficients)
    record.add_estimate(coefficient.about, of(coefficient));
  add_inputs(record, first, {"atom", "no_measured_data"});
  add_inputs(record, second, {"atom"}, "partner_");
  for (const Coefficient& coefficient : kCoefficients)
    record.add_uncertainty(coefficient.about, of(coefficient));
  add_status(record, ending);
  add_remarks(record, ending);
  add_inputs(record, first, {"digits", "levels", "lines"});

  add_inputs(record, first, {"m"});
  add_inputs(record, second, {"m"}, "partner_");
  add_inputs(record, first, {"pair_angle"});
  record.add_quantity({"C6_GHz", "GHz um^6", "C6 over h"},
                      value_of(result, &Dispersion::C6_in_gigahertz));
  record.add_quantity({"C3", "a.u.", "The atoms exchange their states with the element C3/R^3"},
                      value_of(result, &Dispersion::C3));
  record.add_quantity({"C3_GHz", "GHz um^3", "C3 over h"},
                      value_of(result, &Dispersion::C3_in_gigahertz));
  const bool has_pairs = result != nullptr && !result->has_C8_and_C10;
  record.add_number({"least_distance", "um", "The R from which on C6 holds to about 1%"},
                    has_pairs ? distance_text(*result) : "");
  record.add_text({"pairs", "", "The pairs of levels that carry C6, with their distances in Hz"},
                  with_lists && has_pairs ? pair_list(*result) : "", Role::list);
  record.add_quantity(
      {"C6_exchange", "a.u.", "The atoms exchange their states with the element -C6_exchange/R^6"},
      value_of(result, &Dispersion::C6_exchange));
  record.add_quantity({"C6_exchange_GHz", "GHz um^6", "C6_exchange over h"},
                      value_of(result, &Dispersion::C6_exchange_in_gigahertz));
  record.add_quantity({"C4", "a.u.", "An ion polarizes its partner, which adds -C4/R^4"},
                      value_of(result, &Dispersion::C4));
  record.add_quantity({"C6_induction", "a.u.", "The next term of that, which adds to C6"},
                      value_of(result, &Dispersion::C6_induction));
}

bool has_ion(const Dispersion& result) { return result.C4 && result.C4->value != 0; }

std::string energy_text(const Dispersion& result) {
  std::string terms;
  if (result.charge_product != 0) terms += fmt::format(" {:.12g}/R", result.charge_product);
  if (has_ion(result)) terms += " − C4/R⁴";
  terms += has_ion(result) && result.C6_induction ? " − (C6 + C6_induction)/R⁶" : " − C6/R⁶";
  if (result.has_C8_and_C10) terms += " − C8/R⁸ − C10/R¹⁰";
  return "V =" + terms;
}

std::string text_of(const Query& query, const Dispersion& result) {
  const Case& first = query.cases.front();
  const Case& second = query.cases.back();
  const auto name = [&](const Case& input) {
    return title(input) + (input.m && !result.has_C8_and_C10 ? ", m = " + m_name(*input.m) : "");
  };
  const std::string angle = first.pair_angle ? ", at " + shown_number(*first.pair_angle) + "°" : "";
  std::string text = fmt::format("Dispersion coefficients of ({}) and ({}){}\n{}\n", name(first),
                                 name(second), angle, ion_note(query));
  const auto add = [&](std::string_view label, const std::optional<Estimate>& x, int power) {
    if (x) text += line(label, spelt(*x, unit_name(first, power)));
  };
  for (const auto& [about, power, member] :
       std::span(kCoefficients).first(result.has_C8_and_C10 ? 3 : 1))
    add(about.name, result.*member, power);
  if (!result.has_C8_and_C10) text += line("", spelt(result.C6_in_gigahertz, "GHz µm⁶"));
  if (has_ion(result)) {
    add("C4", result.C4, 4);
    add("C6_induction", result.C6_induction, 6);
  }
  add("C6_exchange", result.C6_exchange, 6);
  if (result.C6_exchange_in_gigahertz && !result.has_C8_and_C10)
    text += line("", spelt(*result.C6_exchange_in_gigahertz, "GHz µm⁶"));
  if (!result.has_C8_and_C10) text += pair_lines(first, result);
  text += '\n' + model_lines(first, second);
  text += warning_lines(result.warnings);
  text += line("convention", energy_text(result) + ", in the electrostatic limit");
  if (result.C6_exchange)
    text += line("", "in the states |ab⟩ ± |ba⟩, C6 becomes C6 ± C6_exchange");
  return text;
}

Answer answer_dispersion(const Query& query) {
  const Case& first = query.cases.front();
  const Case& second = query.cases.back();
  const Dispersion result = query.calculator.dispersion(first, second);
  const Accuracy accuracy = accuracy_of(first, second);
  int reached = accuracy.digits_of(result.C6);
  if (result.has_C8_and_C10)
    reached = std::min({reached, accuracy.digits_of(result.C8), accuracy.digits_of(result.C10)});
  Answer answer{.shortfall = accuracy.verdict(reached).warning, .warnings = result.warnings};
  fill_dispersion(answer.records.emplace_back(), shown_fields(first), shown_fields(second), &result,
                  Ending::after(answer.shortfall, query, result.warnings), query.wants_lists);
  if (result.has_C8_and_C10 && (first.m || first.pair_angle))
    answer.notices.emplace_back(
        "with a ground state beside an s state, C6, C8 and C10 are the mean over m");
  if (query.wants_text) answer.text = text_of(query, result);
  return answer;
}

}  // namespace

const Command& dispersion_command() {
  static const Command command{
      "dispersion",
      "The long-range energy of two atoms or ions: C3, C4, C6, C8 and C10.",
      R"(A flag takes one value for both atoms, or two. C8 and C10 are for an s state beside a ground
state. Any other pair gets C6 and C3 for its sublevels --m, or as the mean over them.
An ion adds C4 and C6_induction, and two atoms of one kind have C6_exchange.

Examples:
  polmesh dispersion --Z 1 --state 1s
  polmesh dispersion --atom K,Rb
  polmesh dispersion --atom Rb --state 62d3/2 --m 3/2 --pair-angle 0:90:5
  polmesh dispersion --Z 1,2 --state 2s,1s --model schrodinger)",
      kSystemInputs.with({"partner_potential", "units", "levels", "lines"})
          .in_pairs()
          .with_added({"m"})
          .with_unpaired({"pair_angle"}),
      "C6",
      [](Record& record, const Fields& fields, const std::string& fault) {
        fill_dispersion(record, fields, {}, nullptr, Ending::failure(fault), false);
      },
      answer_dispersion};
  return command;
}

}  // namespace polmesh
