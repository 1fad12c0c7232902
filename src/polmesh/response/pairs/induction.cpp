// A charge q at the distance R polarizes an atom, which lowers its energy by
//
//     q² (α₁/R⁴ + α₂/R⁶ + …)/2,
//
// where α_λ are its static polarizabilities along the line to the charge.
#include "polmesh/response/pairs/induction.hpp"

#include <fmt/format.h>

#include "polmesh/numeric/text.hpp"
#include "polmesh/response/pairs/pair_interaction.hpp"
#include "polmesh/response/sublevel_weights.hpp"

namespace polmesh {
namespace {

bool is_oriented(const System& system) {
  return system.input().m && system.own_level().twice_J() > 1;
}

// At the angle θ from the axis, a sublevel's distance from the scalar value goes as P₂(cos θ).
Uncertain polarizability_along(const SystemPointer& system, int multipole, const Wide& angle,
                               std::vector<std::string>& warnings) {
  const Accuracy accuracy = system->accuracy().finer_by(1);
  Polarizability alpha(system, system->own_level(), system->input().hyperfine, multipole);
  const auto along_line = [&](const Response& response) {
    Uncertain scalar = alpha.scalar().value(response);
    if (!is_oriented(*system)) return scalar;
    const Uncertain sublevel = SublevelWeights(alpha).at(system->input().m.value()).value(response);
    return scalar + (1.5 * square(cos(angle)) - 0.5) * (sublevel - scalar);
  };
  const Response response = alpha.converge({}, accuracy, [&](const Response& trial) {
    return accuracy.error_over_tolerance(along_line(trial));
  });
  for (const Line& line : alpha.lines(response, true)) {
    if (line.level != alpha.own())
      add_once(warnings, "the induction leaves out the levels of the same n, which can dominate");
  }
  return along_line(response);
}

}  // namespace

void add_induction(const SystemPointer& first, const SystemPointer& second, Dispersion& result) {
  const std::array charges{first->net_charge(), second->net_charge()};
  if (!charges[0] || !charges[1]) return;
  const Case& input = first->input();
  const Wide angle = Wide::_pi / 180.0 * as<Wide>(input.pair_angle.value_or(Decimal{}));
  std::vector<std::pair<SystemPointer, Wide>> polarized;  // Each comes with its partner's charge.
  for (const auto& [atom, charge] : {std::pair{first, *charges[1]}, {second, *charges[0]}}) {
    if (charge == 0.0) continue;
    polarized.emplace_back(atom, charge);
    if (atom->own_level().twice_J() > 1)
      add_once(result.warnings,
               "the energy of a sublevel's quadrupole moment in the ion's field, which goes as "
               "1/R³, is left out");
  }
  // A polarizability that cannot be had takes nothing from the dispersion.
  const auto coefficient = [&](int multipole, std::string_view name) -> std::optional<Estimate> {
    Uncertain sum;
    try {
      for (const auto& [atom, charge] : polarized)
        sum += square(charge) / 2.0 * polarizability_along(atom, multipole, angle, result.warnings);
    } catch (const Error& error) {
      result.warnings.push_back(fmt::format("{} is left out: {}", name, error.what()));
      return {};
    }
    return (coefficient_unit(input, 2 * multipole + 2) * sum).estimate();
  };
  const bool has_C6 =
      std::ranges::none_of(polarized, [](const auto& one) { return is_oriented(*one.first); });
  result.C4 = coefficient(1, "C4");
  if (has_C6 && result.C4) result.C6_induction = coefficient(2, "C6_induction");
  result.charge_product = to_double(*charges[0] * *charges[1]);
  if (result.charge_product != 0)
    result.warnings.push_back(fmt::format(
        "the Coulomb energy of the two ions, {:.12g}/R in atomic units, leads all these terms",
        result.charge_product));
  if (polarized.empty()) return;
  result.warnings.emplace_back(
      has_C6 ? "an ion adds −C4/R⁴ − C6_induction/R⁶, and its induction beyond that is left out"
             : "an ion adds −C4/R⁴, and its induction beyond that is left out: C6_induction is "
               "given only as the mean over m");
}

}  // namespace polmesh
