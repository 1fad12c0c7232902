// With the reduced element t of radiation.hpp and k = ω/c, the rate of a multipole L is
//
//     A = 2 (2L + 1)(L + 1)/L · k^(2L+1) t²/((2L + 1)!!² (2j + 1)).
#include "polmesh/physics/units.hpp"
#include "polmesh/response/decay.hpp"
#include "polmesh/response/workspace.hpp"

namespace polmesh {
namespace {

struct Strengths {
  Uncertain element;
  Uncertain rate;
  Uncertain oscillator_strength;
};

Step step_of(const LevelPair& pair, const Multipole& multipole) {
  return {multipole, pair.lower.state.wave, pair.upper.state.wave};
}

// ω, and then for each multipole the reduced element, and the same with a core's screening varied.
template <class Real>
Samples sample(const LevelPair& pair, const std::vector<Multipole>& multipoles, int digits) {
  const Workspace<Real> mesh(
      pair.atom, pair.grading(std::ranges::max(multipoles, {}, &Multipole::order).order, digits));
  const BoundState<Real> upper = mesh.solve(pair.upper);
  const BoundState<Real> lower = mesh.solve(pair.lower);
  Samples samples{mesh.gap(upper, lower)};
  if (pair.measured_omega) samples[0] = {pair.measured_omega->number.value};
  const Real gain = -as<Real>(samples[0].value);
  for (const Multipole& multipole : multipoles) {
    Step step = step_of(pair, multipole);
    const PhotonField<Real> field(mesh.H(), multipole.order, gain);
    const auto element = [&] {
      const Spinor<Real> source = field.applied(step, upper.spinor);
      return angular_factor(pair.atom, step) * mesh.element(lower, source, upper, multipole.order);
    };
    samples.push_back(element());
    step.screening -= kScreeningDoubt;
    samples.push_back(pair.atom.core() != nullptr ? element() : samples.back());
  }
  return samples;
}

Strengths strengths(const LevelPair& pair, const Multipole& multipole, const Wide& c,
                    const Uncertain& omega, const Uncertain& element) {
  const int L = multipole.order;
  double double_factorial = 1;
  for (int k = 3; k <= 2 * L + 1; k += 2) double_factorial *= k;
  const Wide factor =
      2.0 * (2 * L + 1) * (L + 1) / (square(Wide(double_factorial)) * static_cast<double>(L));
  const Wide inverse_c = 1.0 / c;
  const Uncertain k = inverse_c * omega;
  // (2j + 1) A/k², which is what both the rate and the oscillator strength are made of.
  const Uncertain weighted = factor * (raised(k, 2 * L - 1) * (element * element));
  const Wide size = multipole.is_magnetic ? 2.0 * c : Wide(1.0);  // μ_B is 1/2c
  return {(element.value() < 0 ? -size : size) * element,
          per_second() / (pair.upper.state.wave.twice_j + 1.0) * (k * k * weighted),
          c / (2.0 * (pair.lower.state.wave.twice_j + 1)) * weighted};
}

}  // namespace

std::vector<Decayed> one_photon(const Decay& decay, const LevelPair& pair,
                                const std::vector<Multipole>& multipoles,
                                const Accuracy& accuracy) {
  const Wide c = as<Wide>(decay.input().c);
  const auto evaluate = [&](const Values& values, std::size_t i) {
    return strengths(pair, multipoles[i], c, decay.omega_of(pair, values[0]),
                     decay.element_of(pair, multipoles[i], values[2 * i + 1], values[2 * i + 2]));
  };
  const Sampler sampler = [&](Precision precision, int digits) {
    return with_real_type(
        precision, [&]<class Real>(const Real&) { return sample<Real>(pair, multipoles, digits); });
  };
  const Values values = refine(sampler, accuracy.digits, [&](const Values& trial) {
    double worst = omega_shortfall(trial[0], accuracy.harmless_rate > 0 ? 1 : accuracy.digits);
    for (std::size_t i = 0; i < multipoles.size(); ++i) {
      const auto [element, rate, f] = evaluate(trial, i);
      if (accuracy.harmless_rate > 0) {
        worst = std::max({worst, rate.number.error / accuracy.harmless_rate,
                          shortfall(rate.number, 2, 1e-12 * accuracy.harmless_rate)});
        continue;
      }
      for (const Uncertain* x : {&element, &rate, &f})
        worst = std::max(worst, shortfall(x->number, accuracy.digits));
    }
    return worst;
  });

  std::vector<Decayed> decays;
  for (std::size_t i = 0; i < multipoles.size(); ++i) {
    const auto [element, rate, f] = evaluate(values, i);
    Transition transition = decay.transition_between(pair, multipoles[i].name(), values[0]);
    transition.matrix_element = element.estimate();
    transition.rate = rate.estimate();
    transition.oscillator_strength = f.estimate();
    decays.push_back({std::move(transition), rate});
  }
  return decays;
}

}  // namespace polmesh
