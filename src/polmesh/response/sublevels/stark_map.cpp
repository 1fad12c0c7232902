#include "polmesh/response/sublevels/stark_map.hpp"

#include "polmesh/fields/propagation.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {

Sublevels stark_map(const Case& input, const Light& light, LevelInFields& level) {
  if (!(input.window.value().value() > 0)) fail("the window must be positive");
  if (light.strength || input.blackbody)
    fail("a window takes a static and a magnetic field, but no light");
  if (level.system()->twice_nuclear_spin() > 0)
    fail("a window leaves the nuclear spin out: give no_hyperfine, and m is then m_j");
  const LevelTerms& terms = level.in(input, light, false);
  const Manifold& manifold = *terms.manifold;
  const double hertz = to_double(hartree_in_hertz());
  Sublevels result{{}, requested_digits(input), true, level.warnings()};
  for (const arma::uword label : level.picked(input)) {
    const int twice_m = manifold.basis().labels[label].twice_m;
    const StarkSpectrum spectrum = level.stark_map(input, twice_m);
    result.digits = std::min(result.digits, spectrum.digits);
    for (const StarkState& state : spectrum.states) {
      Estimate energy = state.energy.estimate();
      if (energy.uncertainty && terms.zeeman != 0)
        energy.uncertainty = std::hypot(*energy.uncertainty, level.diamagnetic_shift());
      Estimate shift = energy;
      shift.value -= manifold.energies[label];
      result.sublevels.push_back({.hyperfine = {},
                                  .m = twice_m / 2.0,
                                  .weight = state.weight,
                                  .frequency = in_unit(energy, hertz, 0),
                                  .shift = in_unit(shift, hertz, manifold.rounding),
                                  .main_level = state.main_level});
    }
  }
  result.converged = result.digits >= requested_digits(input);
  return result;
}

}  // namespace polmesh
