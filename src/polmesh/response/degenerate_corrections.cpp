#include "polmesh/response/degenerate_corrections.hpp"

#include <algorithm>
#include <optional>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {
namespace {

// The measurements are the edges of a graph. Its nodes are states, and an empty one is the zero.
using Node = std::optional<State>;

// An s level needs no j in either model.
Node node_of(const Node& state) {
  if (!state || state->wave.l > 0) return state;
  return state->in(Model::dirac);
}

double norm(const std::map<std::size_t, double>& shares) {
  double sum = 0;
  for (const auto& [measurement, share] : shares) sum = std::hypot(sum, share);
  return sum;
}

void require_listed(const MeasuredLevels& levels, const Decimal& Z, const State& state) {
  bool under_other_name = false;
  for (const MeasuredEnergy& measured : levels.energies) {
    if (measured.Z && *measured.Z != Z) continue;
    for (const Node& node : {node_of(measured.upper), node_of(measured.lower)}) {
      if (node == node_of(state)) return;
      under_other_name |= node && node->n == state.n && node->wave.l == state.wave.l &&
                          node->wave.has_spin() != state.wave.has_spin();
    }
  }
  fail("the level {} (Z = {}) is missing from {}{}", state.name(), Z.text(), levels.source,
       under_other_name
           ? ": the Dirac model needs levels with a j, and the Schrödinger model without"
           : "");
}

}  // namespace

double Interval::uncertainty() const { return norm(shares); }

Interval measured_interval(const MeasuredLevels& levels, const Decimal& Z, const State& from,
                           const State& to) {
  require_listed(levels, Z, from);
  require_listed(levels, Z, to);
  std::vector<std::pair<Node, Interval>> reached{{node_of(from), {}}};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const auto [node, so_far] = reached[next];
    for (std::size_t i = 0; i < levels.energies.size(); ++i) {
      const MeasuredEnergy& measured = levels.energies[i];
      const bool upwards = node_of(measured.lower) == node;
      if ((!upwards && node_of(measured.upper) != node) || (measured.Z && *measured.Z != Z))
        continue;
      const Node other = node_of(upwards ? measured.upper : measured.lower);
      // Past the zero lie all levels of a list. Only those that lead on are worth a visit.
      const auto is_other = [&](const auto& entry) { return entry.first == other; };
      if (other && other->n != from.n && !measured.lower) continue;
      if (std::ranges::any_of(reached, is_other)) continue;

      const Wide unit = in_hartree(measured.unit) * (upwards ? 1.0 : -1.0);
      Interval interval = so_far;
      interval.energy += unit * as<Wide>(measured.energy);
      interval.shares[i] = to_double(unit) * measured.uncertainty;
      if (other == node_of(to)) return interval;
      reached.emplace_back(other, std::move(interval));
    }
  }
  fail("{} has no interval that joins {} and {}", levels.source, from.name(), to.name());
}

Total add_levels(const Bounded& base, const std::vector<LevelTerm>& terms,
                 const MeasuredLevels& levels, const Decimal& Z, const State& state,
                 const Wide& omega) {
  Bounded total = base;
  std::map<std::size_t, double> shares;
  for (const LevelTerm& term : terms) {
    if (term.state == state) continue;
    const Interval gap = measured_interval(levels, Z, state, term.state);
    if (to_double(abs(abs(gap.energy) - abs(omega))) <=
        gap.uncertainty() + 1e-10 * to_double(abs(omega))) {
      if (omega != 0.0) {
        fail("ω = {:.12g} is on the resonance of {} with the level {}", to_double(omega),
             state.name(), term.state.name());
      }
      fail("{} does not separate {} from {} by more than their uncertainty", levels.source,
           state.name(), term.state.name());
    }
    const Wide below = 1.0 / (gap.energy - omega);
    const Wide above = 1.0 / (gap.energy + omega);
    total += below * term.absorption + above * term.emission;
    const double slope =
        to_double(square(below) * term.absorption.value + square(above) * term.emission.value);
    for (const auto& [measurement, share] : gap.shares) shares[measurement] += slope * share;
  }
  return {total.estimate(), total.error + norm(shares)};
}

}  // namespace polmesh
