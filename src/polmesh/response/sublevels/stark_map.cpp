#include "polmesh/response/sublevels/stark_map.hpp"

#include "polmesh/fields/propagation.hpp"
#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/numeric/jacobi.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {

Sublevels stark_map(const Case& input, KeptLevel& level, const AppliedFields& fields,
                    const Choice& choice) {
  const double window =
      to_double(as<Wide>(input.window.value()) * in_hartree(EnergyUnit::gigahertz));
  if (!(window > 0)) fail("the window must be positive");
  if (fields.lights.front().strength || input.blackbody || input.field_gradient)
    fail("a window takes a static and a magnetic field, but no light and no gradient");
  if (level.system().twice_nuclear_spin() > 0)
    fail("a window leaves the nuclear spin out: give no_hyperfine, and m is then m_j");
  Sublevels result{{}, kMostDigits, true, level.warnings(nullptr)};
  if (fields.electric != 0) warn_of_lamb_shift(level, result.warnings);

  level.manifolds().set(fields.zeeman, choice.range);
  const Manifold& labels = level.manifolds().of(level.own());
  const double hertz = to_double(hartree_in_hertz());
  // The map has the model's own magnetic terms, which are about as far off as the label's.
  std::vector<Scaled<arma::vec>> magnetic_terms;
  for (const auto& [coefficient, matrix] :
       level.manifolds().structure(level.own()).terms(fields.zeeman))
    magnetic_terms.push_back({coefficient, arma::diagvec(labels.between(*matrix))});
  for (const arma::uword i : choice.among(labels)) {
    Uncertain magnetic;
    for (const auto& [coefficient, diagonal] : magnetic_terms)
      magnetic += Wide(diagonal[i]) * coefficient;
    magnetic.number.value = 0.0;
    const int twice_m = labels.labels[i].twice_m;
    const StarkSpectrum spectrum =
        level.stark_states(level.own()).within(window, {fields.electric, fields.zeeman}, twice_m);
    result.digits = std::min(result.digits, spectrum.digits);
    for (const StarkState& state : spectrum.states) {
      const Estimate energy = (state.energy + magnetic).estimate();
      Estimate shift = energy;
      shift.value -= labels.offsets[i];
      result.sublevels.push_back(
          {.hyperfine = {},
           .m = twice_m / 2.0,
           .weight = state.weight,
           .frequency = in_unit(energy, hertz),
           .shift = in_unit(shift, hertz, kMatrixRounding * std::abs(labels.offsets[i])),
           .main_level = state.main_level});
    }
  }
  return result;
}

}  // namespace polmesh
