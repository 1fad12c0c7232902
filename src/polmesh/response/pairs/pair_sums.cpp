// Each part of an atom's spectrum is some levels apart and a rest, so the double sum has three
// kinds of terms:
//
//     two levels            S S′/(Δ + Δ′), as it stands
//     a level and a rest    S times the other atom's second-order sum at the shift −Δ
//     two rests             (2/π) ∫ of the product of both sums at the shift iω
//
// The integral holds only for rests that lie above their states. Two Rydberg states have hundreds
// of levels below them, of which only the nearest count. So theirs stay in the rests, whose product
// is then tiny, and is bounded instead.
#include "polmesh/response/pairs/pair_sums.hpp"

#include <numbers>

#include "polmesh/fields/multiplet.hpp"
#include "polmesh/numeric/convergence/trapezoid.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/systems/kind_of_case.hpp"

namespace polmesh {
namespace {

constexpr int kDigitsToCancel = 2;  // Pairs above and below the state's energy have opposite signs.
constexpr int kFewestDigitsOfRest = 3;
constexpr int kBoundedLevels = 25;  // The bound takes so many more levels on either side.
constexpr double kFarStrengthPower =
    10.0 / 3;  // Far from the state, S ν′³ falls as this power of Δ.
constexpr double kBoundMargin = 2;
constexpr double kCoreGap = 1;  // It is in hartree, and only has to dwarf a Rydberg state's gaps.

PairPlan plan_for(const System& first, const System& second, int neighbours, PairTerm term) {
  const bool are_rydberg =
      first.is_rydberg(first.own_level()) && second.is_rydberg(second.own_level());
  const bool is_isotropic = term == PairTerm::direct && is_isotropic_pair(first, second);
  // Nothing cancels between two ground states, but another unit can cost a digit.
  const bool is_plain = is_isotropic && first.own_level() == first.ground_level() &&
                        second.own_level() == second.ground_level();
  const int spare = is_plain ? static_cast<int>(first.input().units == Units::si) : kDigitsToCancel;
  return {term, is_isotropic, are_rydberg ? std::optional(neighbours) : std::nullopt,
          accuracy_of(first.input(), second.input())
              .finer_by(first.accuracy().yields_to_uncertainty ? 0 : spare)};
}

double strongest_step(const PairAtom& atom, int multipole) {
  double strongest = 0;
  for (std::size_t i = 0; i < atom.parts().size(); ++i) {
    if (atom.parts()[i].multipole != multipole) continue;
    for (const StepInPair& step : atom.steps(i))
      strongest = std::max(strongest, step.strength.number.magnitude());
  }
  return strongest;
}

struct FarLevel {
  std::optional<Level> level;
  double gap;
  double strength;
};

// Their strengths follow Kramers's power from the two outermost levels that are apart. A core
// counts as one level with its polarizability.
std::vector<FarLevel> far_levels(const PairAtom& atom, std::size_t part) {
  const System& system = atom.system();
  if (!atom.parts()[part].symmetry)
    return {{{},
             kCoreGap,
             kCoreGap * system.core_polarizability(1, atom.own(), {}).value().real.value() / 2}};
  std::vector<StepInPair> steps = atom.steps(part);
  std::ranges::sort(steps, {}, &StepInPair::level);
  std::vector<FarLevel> levels;
  for (const int direction : {-1, 1}) {
    if (steps.size() < 2) break;
    const auto outermost = direction < 0 ? std::span(steps).first(2) : std::span(steps).last(2);
    for (int k = 1; k <= kBoundedLevels; ++k) {
      const Level level = (direction < 0 ? steps.front() : steps.back()).level.next(direction * k);
      if (level < system.lowest_level(level.symmetry)) break;
      const double energy = system.energy(level);
      FarLevel& far = levels.emplace_back(FarLevel{level, energy - atom.origin(), 0});
      for (const StepInPair& step : outermost) {
        const double by_gap = std::pow(std::abs(step.gap.value() / far.gap), kFarStrengthPower);
        const double by_density = std::pow(energy / (atom.origin() + step.gap.value()), 1.5);
        far.strength =
            std::max(far.strength, step.strength.number.magnitude() * by_gap * by_density);
      }
    }
  }
  return levels;
}

}  // namespace

bool is_isotropic_pair(const System& first, const System& second) {
  const auto is_s_state = [](const System& system) {
    return system.own_level().symmetry == system.ground_level().symmetry;
  };
  return is_s_state(first) && is_s_state(second) &&
         (first.own_level() <= first.ground_level() || second.own_level() <= second.ground_level());
}

PairSums::PairSums(SystemPointer first, SystemPointer second, int neighbours, PairTerm term)
    : systems_{std::move(first), std::move(second)},
      plan_(plan_for(*systems_[0], *systems_[1], neighbours, term)),
      is_one_kind_(same_system(systems_[0]->input(), systems_[1]->input())) {
  const std::array levels{systems_[0]->own_level(), systems_[1]->own_level()};
  const bool is_exchange = term == PairTerm::exchange;
  const bool is_one_state = is_exchange || (is_one_kind_ && levels[0] == levels[1]);
  const std::size_t start = is_exchange && systems_[0]->gap(levels[0], levels[1]) > 0 ? 1 : 0;
  PairAtom a(systems_[start], *systems_[1 - start], plan_);
  std::optional<PairAtom> other;
  PairAtom& b = is_one_state ? a : other.emplace(systems_[1], *systems_[0], plan_);
  radii_ = a.rms_radius() + b.rms_radius();
  for (std::size_t i = 0; i < a.parts().size(); ++i) {
    for (std::size_t k = 0; k < b.parts().size(); ++k) {
      if (a.parts()[i].multipole + b.parts()[k].multipole <= kHighestMultipoleSum)
        sums_.push_back({{i, k}, {a.parts()[i], b.parts()[k]}});
    }
  }
  if (is_one_kind_ && !is_one_state) find_unresolved_defects();
  add_steps_with_rest(a, b, 0, is_one_state);
  if (!is_one_state) add_steps_with_rest(b, a, 1, false);
  is_truncated() ? bound_both_rests(a, b) : add_both_rests(a, b);
  add_pairs_of_steps(a, b);

  if (!is_one_kind_ || !a.system().joins({1}, a.own().symmetry, b.own().symmetry)) return;
  const auto dipole = a.system().coupling({1});
  line_strength_ = a.system()
                       .solver({{a.own(), b.own()}})
                       ->converge(plan_.accuracy, [&](const Elements& elements) {
                         return raised(elements.reduced(b.own(), *dipole, a.own()), 2);
                       });
}

bool PairSums::serves(const Case& first, const Case& second) const {
  return same_state(first, systems_[0]->input()) && same_state(second, systems_[1]->input()) &&
         first.digits == systems_[0]->input().digits && first.units == systems_[0]->input().units;
}

std::shared_ptr<const PairSums> PairSums::with_neighbours(int neighbours) {
  std::shared_ptr<const PairSums>& wider = wider_[neighbours];
  if (!wider)
    wider = std::make_shared<const PairSums>(systems_[0], systems_[1], neighbours, plan_.term);
  return wider;
}

// If each atom steps into the other's multiplet, only fine structures keep the two pairs apart. The
// gaps lack those where the tables give a doublet one energy, as for lithium's d levels.
void PairSums::find_unresolved_defects() {
  const Level a = systems_[0]->own_level();
  const Level b = systems_[1]->own_level();
  const auto is_unresolved = [&](const Level& own, const Level& level) {
    return level != own && systems_[0]->gap(own, level) == 0;
  };
  Multiplet first(systems_[0], a);
  Multiplet second(systems_[0], b);
  for (const Level& of_a : second.levels()) {
    for (const Level& of_b : first.levels()) {
      if (is_unresolved(a, of_b) || is_unresolved(b, of_a))
        unresolved_defects_[{of_a, of_b}] = first.interval(a, of_b) + second.interval(b, of_a);
    }
  }
}

// A pair of the same two shells is degenerate with this one, and so is no second order.
void PairSums::add_pairs_of_steps(const PairAtom& a, const PairAtom& b) {
  const System& system = a.system();
  const auto is_in_shell_of = [&](std::size_t side, const StepInPair& step) {
    const Level own = systems_[side]->own_level();
    return is_one_kind_ && system.share_shell(step.level, own) &&
           !system.measurements().interval(own, step.level);
  };
  for (SumOfParts& sum : sums_) {
    for (const StepInPair& one : a.steps(sum.indices[0])) {
      for (const StepInPair& two : b.steps(sum.indices[1])) {
        if (swaps_states(a, one.level, b, two.level)) continue;
        if ((is_in_shell_of(0, two) && is_in_shell_of(1, one)) ||
            (one.is_in_own_shell && two.is_in_own_shell) ||
            (plan_.term == PairTerm::exchange && is_in_shell_of(0, one) &&
             is_in_shell_of(1, two))) {
          sum.leaves_pairs_out = true;
          continue;
        }
        sum.terms.push_back({system.label(one.level), b.system().label(two.level),
                             defect(one.level, two.level, one.gap + two.gap),
                             one.strength * two.strength,
                             std::min(one.gap.number.magnitude(), two.gap.number.magnitude())});
      }
    }
  }
}

// A weak level needs fewer digits of the other atom's sum.
void PairSums::add_steps_with_rest(const PairAtom& stepping, PairAtom& other, std::size_t side,
                                   bool is_mirrored) {
  for (std::size_t i = 0; i < stepping.parts().size(); ++i) {
    const double strongest = strongest_step(stepping, stepping.parts()[i].multipole);
    for (const StepInPair& step : stepping.steps(i)) {
      if (step.strength.value() == 0) continue;
      autoionizes_ = autoionizes_ || -step.gap.value() > other.binding();
      if (autoionizes_ && plan_.is_isotropic)
        fail(
            "the excited atom's decay excites or ionizes the other: the step to {} frees more than "
            "binds {}",
            stepping.system().name(step.level), other.system().name(other.own()));
      const int spare = static_cast<int>(std::log10(strongest / step.strength.number.magnitude()));
      const std::vector<Uncertain> rests = other.rests(
          Uncertain{} - step.gap, std::max(kFewestDigitsOfRest, plan_.accuracy.digits + 1 - spare));
      for (SumOfParts& sum : sums_) {
        if (sum.indices[side] == i) sum.rest += step.strength * rests[sum.indices[1 - side]];
        if (is_mirrored && sum.indices[1] == i) sum.rest += step.strength * rests[sum.indices[0]];
      }
    }
  }
}

// With ω = ω₀ sinh t the integrand is even and falls as e^(−3t), and its poles are π/2 away.
void PairSums::add_both_rests(PairAtom& a, PairAtom& b) {
  const double scale = std::min(a.gap_of_rests(), b.gap_of_rests()) / 2;
  const Integrand integrand = [&](const Wide& t, int needed) {
    const Wide growth = exp(t);
    const Frequency frequency{scale / 2 * (growth - 1.0 / growth), Frequency::Axis::imaginary};
    const std::vector<Uncertain> own = a.rests(frequency, needed);
    const std::vector<Uncertain> other = &a == &b ? own : b.rests(frequency, needed);
    const Wide weight = scale * (growth + 1.0 / growth) / Wide::_pi;
    std::vector<IntegrandValue> terms;
    for (const SumOfParts& sum : sums_) {
      Uncertain term = weight * (own[sum.indices[0]] * other[sum.indices[1]]);
      const double size = term.number.magnitude();
      terms.push_back({std::move(term), size});
    }
    return terms;
  };
  const std::vector<Uncertain> integrals =
      integrate(integrand, {std::numbers::pi / 2, true}, plan_.accuracy);
  for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i].rest += integrals[i];
}

void PairSums::bound_both_rests(const PairAtom& a, const PairAtom& b) {
  for (SumOfParts& sum : sums_) {
    const std::vector<FarLevel> of_second = far_levels(b, sum.indices[1]);
    for (const FarLevel& one : far_levels(a, sum.indices[0])) {
      for (const FarLevel& two : of_second) {
        double distance = one.gap + two.gap;
        if (one.level && two.level) {
          if (swaps_states(a, *one.level, b, *two.level)) continue;
          distance = defect(*one.level, *two.level, {{distance}}).value();
        }
        sum.rest.number.error += kBoundMargin * one.strength * two.strength / std::abs(distance);
      }
    }
  }
}

}  // namespace polmesh
