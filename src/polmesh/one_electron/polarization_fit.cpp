#include "polmesh/one_electron/polarization_fit.hpp"

#include <algorithm>

#include "polmesh/numeric/lagrange.hpp"
#include "polmesh/radial/bound_state.hpp"

namespace polmesh {
namespace {

struct Limits {
  double low;
  double high;
};

constexpr double kFitTolerance = 1e-11;  // of the energy: below kCoreAccuracy
constexpr int kMostNewtonSteps = 30;
constexpr double kSlopeStep = 1e-6;  // of a parameter that is of order 1
// A step changes a parameter by at most this share of it, plus this share of its upper limit.
constexpr double kLongestStep = 0.3;
constexpr double kLongestStepFromZero = 0.01;
// A fit ends after a miss of this fraction of the levels' spacing, whose square the next step
// leaves.
constexpr double kLastMiss = 1e-5;
// In bohr, and in units of the core's α. A fit beyond them would no longer describe polarization.
constexpr Limits kCutoffs{0.5, 5};
constexpr Limits kStrengths{-1, 4};
// Higher waves hardly reach the core, and say nothing of the cutoff.
constexpr int kHighestPenetratingL = 2;
// These count a wave's levels from its lowest. Above the first, the strength is a parabola in the
// energy through the fits of the three.
constexpr std::array kAnchors{9, 19, 44};

// Newton's method on one member of `trial`, with the slope from first-order perturbation theory.
// It ends at a limit that it runs into.
CorePolarization fitted(const NamedAtom& atom, const RadialLevel& target, CorePolarization trial,
                        double CorePolarization::*member, const Limits& limits) {
  const Wave& wave = target.state.wave;
  ValenceField field(atom, FrozenCore::of(*atom.species), {});
  const GradedHamiltonian<double> H(
      field, grade(field, {OriginBehaviour(field, {wave}), {target.energy}, wave.l},
                   field.level_digits()));
  for (int step = 0; step < kMostNewtonSteps; ++step) {
    field.set_polarization(wave.kappa(), trial);
    const BoundState<double> level = bound_state(H, target.state, target.energy, 0);
    CorePolarization moved = trial;
    moved.*member += kSlopeStep;
    const double slope = rough_sum(H.size(), [&](std::size_t i) {
      const double r = H.r()[i];
      return (moved.times_r4(r) - trial.times_r4(r)) / (kSlopeStep * power(r, 4)) *
             H.density(level.spinor, level.spinor, i);
    });
    const double miss = level.energy - target.energy;
    const double reach =
        kLongestStep * std::abs(trial.*member) + kLongestStepFromZero * limits.high;
    const double next = std::clamp(trial.*member - std::clamp(miss / slope, -reach, reach),
                                   limits.low, limits.high);
    if (std::abs(miss) < kFitTolerance * -target.energy || next == trial.*member) break;
    trial.*member = next;
    if (std::abs(miss) < kLastMiss * -target.energy / target.state.n) break;
  }
  return trial;
}

// The cutoffs of all atoms lie near this.
double usual_cutoff(double alpha) { return 1 + 0.45 * std::sqrt(alpha); }

CorePolarization fit_one_level(const NamedAtom& atom, const State& level) {
  static Memo<std::pair<const Isotope*, Level>, CorePolarization> fits;
  return fits.get({atom.isotope, level_of(level)}, [&] {
    const CorePolarization start = fit_cutoff(atom, level.wave);
    const auto target = KnownLevels(atom).energy(level);
    if (!target) return start;
    return fitted(atom, {level, target->value()}, start, &CorePolarization::strength,
                  {kStrengths.low * start.strength, kStrengths.high * start.strength});
  });
}

}  // namespace

double energy_guess(const FrozenCore& core, const KnownLevels& known, const State& state) {
  const auto orbital = std::ranges::find(core.orbitals(), state, &Orbital::state);
  if (orbital != core.orbitals().end()) return orbital->energy;
  if (const auto energy = known.energy(state)) return energy->value();
  return known.energy_at(state.n - core.filled_levels(state.wave));
}

CorePolarization fit_cutoff(const NamedAtom& atom, const Wave& wave) {
  const double alpha = atom.species->core_dipole;
  if (wave.l > kHighestPenetratingL) return {alpha, mean_cutoff(atom)};
  static Memo<std::pair<const Isotope*, int>, CorePolarization> fits;
  return fits.get({atom.isotope, wave.kappa()}, [&] {
    const FrozenCore& core = FrozenCore::of(*atom.species);
    const State lowest = State::at_index(wave, core.filled_levels(wave));
    return fitted(atom, {lowest, energy_guess(core, KnownLevels(atom), lowest)},
                  {alpha, usual_cutoff(alpha)}, &CorePolarization::cutoff, kCutoffs);
  });
}

CorePolarization fit_strength(const NamedAtom& atom, const State& level) {
  const int first = FrozenCore::of(*atom.species).filled_levels(level.wave);
  if (level.index() <= first + kAnchors.front()) return fit_one_level(atom, level);
  const KnownLevels known(atom);
  CorePolarization result = fit_cutoff(atom, level.wave);
  const auto own = known.energy(level);
  if (!own) return result;
  NodeArray<double> energies;
  NodeArray<double> strengths;
  for (const int anchor : kAnchors) {
    const State state = State::at_index(level.wave, first + anchor);
    const auto energy = known.energy(state);
    if (!energy) return fit_one_level(atom, level);
    energies.push_back(energy->value());
    strengths.push_back(fit_one_level(atom, state).strength);
  }
  result.strength = LagrangeBasis(energies).interpolated(strengths, own->value());
  return result;
}

double mean_cutoff(const NamedAtom& atom) {
  double sum = 0;
  for (const int kappa : {-1, 1, -2}) sum += fit_cutoff(atom, Wave::from_kappa(kappa)).cutoff;
  return sum / 3;
}

}  // namespace polmesh
