// A focused beam is not equally bright all over the atom. In light that is fast for it, an electron
// is nearly free, and feels the ponderomotive energy at its own place:
//
//     V = F²/(4μω²) [f(r) − 1],      f = exp(−2ρ²/(w² s))/s,      s = 1 + z²/z_R².
//
// z runs along the beam, and a standing wave has the factor cos²kz too. The dipole term holds
// the 1. With f − 1 = Σ_K f_K(r) P_K(cos θ), each even K is an operator of that rank.
#include <numbers>

#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/numeric/convergence/gauss_rule.hpp"
#include "polmesh/operators/radial_function.hpp"

namespace polmesh {
namespace {

constexpr int kAngles =
    32;  // The rule holds while the atom is no more than a few waists or wavelengths wide.
constexpr int kHighestRankOfProfile = 12;

std::unique_ptr<Operator> profile_of_rank(int rank, const Light& light) {
  const double waist = light.waist.value_or(HUGE_VAL);
  const double rayleigh_length = light.rayleigh_length();
  const double k = light.standing_wave_number();
  static const std::vector<GaussPoint> cosines = gauss_rule([](double) { return 1.0; }, 1, kAngles);
  const auto f = [=](double r) {
    double sum = 0;
    for (const auto& [x, weight] : cosines) {
      const double widening = square(r * x / rayleigh_length);
      sum += weight * std::legendre(rank, x) *
             std::expm1(-2 * square(r / waist) * (1 - square(x)) / (1 + widening) -
                        std::log1p(widening) + std::log1p(-square(std::sin(k * r * x))));
    }
    return (2 * rank + 1) * sum;
  };
  return function_of_radius(f, rank);
}

}  // namespace

void add_beam_profile(Hamiltonian& H, const Light& light) {
  const System& system = H.level.system();
  const double omega = to_double(light.omega);
  const double binding = system.binding(H.level.own());
  const double dimming =
      square(H.level.rms_radius()) *
      (2 / square(light.waist.value_or(HUGE_VAL)) + square(light.standing_wave_number()));
  const double free_shift =
      light.strength.value() / (to_double(system.field().mass()) * square(omega));
  if (omega < binding)
    return H.leave_out(light.beam, dimming * H.largest_shifts[light.beam],
                       std::abs(system.energy(H.level.own())));

  const std::vector<Level> levels = H.states.levels();
  const auto solver = system.solver({levels, 2});
  const Accuracy accuracy = H.level.accuracy()
                                .with_digits(system.meaningful_digits())
                                .with_tolerance(H.level.tolerance());
  double size = 1;
  for (int rank = 0; rank <= levels.back().twice_J(); rank += 2) {
    // The ranks 0 and 2 are about as large as the dimming, and each further one has that factor
    // again.
    if (rank > kHighestRankOfProfile || (rank > 2 && size * dimming < H.level.tolerance()))
      return H.leave_out(
          light.beam, size * std::max(dimming, rank > kHighestRankOfProfile ? 1.0 : 0) * free_shift,
          binding);
    const auto f = profile_of_rank(rank, light);
    size = 0;
    for (const Level& a : levels) {
      for (const Level& b : levels) {
        if (b < a) continue;
        Uncertain element{solver->converge(accuracy, [&](const Elements& elements) {
          return elements.computed(a, *f, b).number;
        })};
        element += system.model_uncertainty(system.least_uncertainty() * element.value(),
                                            "size of " + system.name(a));
        element.number.error +=
            binding / omega * element.number.magnitude();  // The electron is not quite free.
        const arma::mat unit = H.states.hermitian_tensor(a, rank, b);
        size = std::max(size, element.number.magnitude() * largest_entry(unit));
        H.add_weak_light(
            light, Wide(free_shift) * element,
            weighted(unit, H.states.labels, H.states.labels, about_axis(rank, light.direction)));
      }
    }
  }
}

}  // namespace polmesh
