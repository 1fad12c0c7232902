#include "polmesh/response/sublevels/trap.hpp"

#include <numbers>

#include "polmesh/fields/propagation.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {
namespace {

// The smallest waist, as a fraction of the wavelength. In a tighter focus the field along the beam,
// which is left out, has over a tenth of the intensity that the field across it has.
constexpr double kLeastWaist = 0.5;

// The mass lacks the binding energy, which is at most this fraction of it.
constexpr double kErrorOfMass = 1e-6;

constexpr double kLeastAngle = 1e-6;  // Two beams within so many radians of one line are parallel.

double radial_curvature(const Light& light) { return 4 / square(light.waist.value_or(HUGE_VAL)); }

double axial_curvature(const Light& light) {
  return 2 / square(light.rayleigh_length()) + 2 * square(light.standing_wave_number());
}

}  // namespace

Trap::Trap(const Hamiltonian& H) : H_(H) {
  for (const Light& light : H.fields.lights) {
    if (light.is_trap()) beams_.push_back(&light);
  }
  is_crossed_ = exists() && arma::norm(arma::cross(beams_.front()->direction,
                                                   beams_.back()->direction)) > kLeastAngle;
}

TrapValues Trap::values(const Solution& solution, const arma::uvec& picked) const {
  TrapValues values{-solution.states.shifts(picked), arma::vec(picked.size()),
                    arma::vec(picked.size())};
  if (solution.unlit) values.depth += solution.unlit->shifts(picked);
  const arma::cx_mat vectors = solution.states.vectors.cols(picked);
  for (const Light* light : beams_) {
    const arma::cx_mat& energy = solution.sum.energies[light->beam];
    if (energy.is_empty()) continue;
    const arma::vec U = -arma::real(arma::sum(arma::conj(vectors) % (energy * vectors))).t();
    values.radial += radial_curvature(*light) * U;
    values.axial += axial_curvature(*light) * U;
  }
  return values;
}

// The other fields act with and without the light. Their errors only turn the states, and so move a
// depth no further than the light's own eigenvalues spread.
arma::vec Trap::errors(const Solution& solution) const {
  arma::vec of_light(H_.energies.size());
  double spread = 0;
  for (const Light& light : H_.fields.lights) {
    arma::cx_mat energy = solution.sum.energies[light.beam];
    if (energy.is_empty()) continue;
    energy.diag() -= arma::mean(energy.diag());
    spread += 2 * arma::norm(energy, "inf");
    of_light += errors_of_shifts(H_, solution, light.beam);
  }
  return arma::min(errors_of_shifts(H_, solution), of_light + spread);
}

void Trap::describe(Sublevel& sublevel,
                    const std::function<Estimate(arma::vec TrapValues::*)>& estimate,
                    double error) const {
  const Estimate depth = in_unit(estimate(&TrapValues::depth), 1, error);
  sublevel.trap_depth = in_unit(depth, 1 / to_double(thermal_energy(1.0)));
  const std::optional<double> mass = H_.level.system().field().total_mass();
  if (!mass) return;

  const double recoil = square(beams_.front()->wave_number()) / (2 * *mass);
  sublevel.recoil_frequency =
      in_unit({recoil}, to_double(hartree_in_hertz()), kErrorOfMass * recoil);
  sublevel.trap_depth_recoils = in_unit(depth, 1 / recoil, kErrorOfMass * std::abs(depth.value));
  if (is_crossed_) return;

  const auto frequency = [&](arma::vec TrapValues::*direction, double (*curvature)(const Light&),
                             double sign) {
    const Estimate stiffness =
        in_unit(estimate(direction), sign / *mass,
                error * std::max(curvature(*beams_.front()), curvature(*beams_.back())));
    Uncertain squared{Bounded::of(stiffness)};
    if (stiffness.uncertainty) squared.shares = {{0, *stiffness.uncertainty}};
    return stiffness.value > stiffness.error
               ? std::optional((hartree_in_hertz() * square_root(squared)).estimate())
               : std::nullopt;
  };
  sublevel.radial_frequency = frequency(&TrapValues::radial, radial_curvature, 1);
  // A standing wave that repels holds the atom at a node, as stiffly.
  const bool is_at_node = depth.value < 0 && beams_.size() == 1 && beams_.front()->is_standing;
  sublevel.axial_frequency = frequency(&TrapValues::axial, axial_curvature, is_at_node ? -1 : 1);
}

void Trap::warn(std::vector<std::string>& warnings) const {
  for (const Light* light : beams_) {
    if (light->waist.value_or(HUGE_VAL) * light->wave_number() < 2 * std::numbers::pi * kLeastWaist)
      add_once(warnings,
               "the waist is below half of the wavelength, where a beam is no longer Gaussian");
  }
  if (exists() && !H_.level.system().field().total_mass())
    add_once(warnings, "the trap frequencies need the nuclear mass");
  if (is_crossed_)
    add_once(warnings, "the two beams cross, so the trap has no radial and no axial frequency");
}

}  // namespace polmesh
