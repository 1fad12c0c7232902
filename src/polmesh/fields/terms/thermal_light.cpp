// Thermal radiation comes from all sides, so it shifts each F as a whole:
//
//     ΔE = −(2/πc³) P∫ α(ω) ω³ n̄(ω) dω.
//
// Beside the electric α, the magnetic dipole within the multiplet has
//
//     α(ω) = (1/3) Σ_κ |⟨κ|μ|n⟩|² 2Δ/(Δ² − ω²),      Δ = E_κ − E_n.
#include <numbers>

#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/fields/thermal/planck_integral.hpp"

namespace polmesh {
namespace {

void add_electric_part(Hamiltonian& H, const Level& level) {
  const System& system = H.level.system();
  const int twice_I = system.twice_nuclear_spin();
  const auto add = [&](const Uncertain& shift, std::optional<int> twice_F) {
    const auto holds = [&](const Label& label) {
      return label.level == level && twice_F.value_or(label.twice_F) == label.twice_F;
    };
    H.add(kThermalLight, shift, as_complex(H.states.function_of(holds)));
  };
  const Level& own = H.level.own();
  const bool is_resolved = twice_I > 0 && !system.is_rydberg(own);
  if (level == own && is_resolved) {
    for (const int twice_F : hyperfine_states(level.twice_J(), twice_I))
      add(H.level.thermal_shift(level, twice_F, H.fields.kelvin), twice_F);
    return;
  }
  // Another level that is hardly mixed in takes one of the level's own shifts, with all of it as
  // its error.
  const double weight = H.states.only(own).weights_of(level).max();
  const bool is_faint = weight < H.level.tolerance();
  Uncertain shift = H.level.thermal_shift(
      is_faint ? own : level,
      is_faint && is_resolved ? std::optional(own.twice_J() + twice_I) : std::nullopt,
      H.fields.kelvin);
  if (is_faint) shift.number.error += shift.number.magnitude();
  add(shift, {});
  // The shift of one F differs from the level's by about the hyperfine energy over the levels'
  // spacing.
  H.energy_errors[kThermalLight] += weight * shift.number.magnitude() *
                                    H.level.manifolds().hyperfine_width(level) *
                                    system.label(level).n / (2 * system.binding(level));
}

void add_magnetic_part(Hamiltonian& H) {
  const ThermalLight light(H.fields.kelvin);
  const Manifold& all = H.multiplet;
  const double c = H.level.system().field().c();
  arma::mat moment(all.labels.size(), H.energies.size());
  for (const auto& [g, matrix] : H.level.manifolds().structure(H.level.own()).moment())
    moment += g.value() / (2 * c) * all.between(*matrix, H.states);
  const arma::vec energies = all.energies_from(H.level.own());
  arma::vec shifts(H.energies.size());
  for (arma::uword n = 0; n < moment.n_cols; ++n) {
    for (arma::uword k = 0; k < moment.n_rows; ++k) {
      if (moment(k, n) != 0)
        shifts[n] +=
            square(moment(k, n)) / 3 * planck_integral_of_line(energies[k] - H.energies[n], light);
    }
  }
  H.add(kThermalLight, {{-2 / (std::numbers::pi * power(c, 3))}},
        as_complex(arma::diagmat(shifts)));
}

}  // namespace

void add_thermal_light(Hamiltonian& H) {
  for (const Level& level : H.states.basis->levels) add_electric_part(H, level);
  add_magnetic_part(H);
}

}  // namespace polmesh
