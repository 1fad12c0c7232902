// Light of the amplitude F and the polarization e acts through the electric dipole. At second order
// it adds the energy
//
//     −(F²/4) Σ_p e_p* A_p,
//
// with the amplitudes A of second_order/scattering.hpp. The same amplitudes scatter photons into
// the multiplet and into other levels.
#include <fmt/format.h>

#include <set>

#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/numeric/text.hpp"

namespace polmesh {
namespace {

// Each level that light can scatter into costs a sum of its own.
constexpr std::size_t kMostFinalLevels = 16;
// Those sums are some hundred times as uncertain as the best polarizability. So they need fewer
// digits, and sublevels that change them by this fraction of the least uncertainty are not
// resolved.
constexpr int kDigitsLostInRates = 2;
constexpr double kNegligibleInRates = 0.03;

// The levels that two dipoles reach, up to an energy. Nothing if they are too many.
std::optional<std::set<Level>> levels_within_two_steps(const System& system, const Level& own,
                                                       double highest) {
  std::set<Level> levels;
  for (const Symmetry& symmetry : system.reached_in_two_steps(own.symmetry)) {
    for (Level level = system.lowest_level(symmetry);
         system.bound_energy(level).value_or(HUGE_VAL) < highest; ++level.index) {
      levels.insert(level);
      if (levels.size() > kMostFinalLevels) return std::nullopt;
    }
  }
  return levels;
}

arma::cx_cube reversed(const arma::cx_cube& amplitudes) {
  arma::cx_cube result(amplitudes.n_cols, amplitudes.n_rows, amplitudes.n_slices);
  for (arma::uword p = 0; p < amplitudes.n_slices; ++p) result.slice(p) = amplitudes.slice(p).t();
  return result;
}

// The levels that are open once the atom has gained the energy `photon`. If they cannot be
// listed, a warning says so, and only the multiplet counts.
std::set<Level> open_levels(Hamiltonian& H, double photon) {
  const System& system = H.level.system();
  const Level& own = H.level.own();
  const bool ionizes = photon >= system.binding(own);
  const auto levels =
      ionizes ? std::nullopt : levels_within_two_steps(system, own, system.energy(own) + photon);
  if (levels) return *levels;
  const char* cause = ionizes ? "the light ionizes it: polmesh --laser-intensity gives that rate"
                              : "the light reaches too many others";
  add_once(
      H.warnings,
      H.purpose.is_pulse
          ? fmt::format("the scattering from {} leaves out some final levels, since {}",
                        system.name(own), cause)
          : fmt::format(
                "the rates count only the scattering within the level and its multiplet, since {}",
                cause));
  std::set<Level> near;
  for (const Level& level : system.multiplet(own)) {
    if (system.gap(own, level) < photon) near.insert(level);
  }
  return near;
}

// The amplitudes between the Hamiltonian's states and those of one other level. The light either
// gives a photon, or takes one. That is the reverse of two steps up from the final level.
void add_final(Hamiltonian& H, const Light& light, bool gives_photon, const Level& level) {
  const System& system = H.level.system();
  Accuracy accuracy = H.level.accuracy();
  if (accuracy.yields_to_uncertainty)
    accuracy.digits = system.meaningful_digits() - kDigitsLostInRates;
  const double negligible =
      accuracy.allows_short_cuts ? kNegligibleInRates * system.least_uncertainty() : 0;

  Manifold final = H.level.manifolds().of(level).only(level);
  if (final.labels.empty()) return;
  const double sign = gives_photon ? 1 : -1;
  const auto& [bras, kets] = gives_photon ? std::tie(final, H.states) : std::tie(H.states, final);
  Scattering scattering = H.scattering_of(light);
  scattering.leaves_cascades_out = !gives_photon;
  double gap = 0;
  for (const Level& start : H.states.levels()) {
    const auto& [bra, ket] = gives_photon ? std::tie(level, start) : std::tie(start, level);
    const DipoleSum& sum = H.level.dipole_sum(bra, ket, &light, accuracy, H.purpose.is_scan);
    scattering.add(H.level.manifolds(), sum, bras, bra, kets, ket, negligible);
    if (start == H.level.own()) gap = sign * sum.gap();
  }
  if (scattering.terms.empty()) return;
  Scaled<arma::cx_cube> amplitudes = merged(scattering.terms);
  if (!gives_photon) amplitudes.matrix = reversed(amplitudes.matrix);
  if (scattering.size > 0)
    amplitudes.coefficient.number.error += scattering.unresolved / scattering.size;
  arma::vec energies = gap + final.offsets;
  H.finals.push_back({std::move(final), std::move(energies), std::move(amplitudes), light.beam,
                      sign * to_double(light.omega)});
}

void add_finals(Hamiltonian& H, const Light& light, bool gives_photon) {
  const std::vector<Level> starts = H.states.levels();
  for (const Level& level : open_levels(H, (gives_photon ? 1 : -1) * to_double(light.omega))) {
    if (std::ranges::count(starts, level) == 0) add_final(H, light, gives_photon, level);
  }
}

}  // namespace

void add_dipole_light(Hamiltonian& H, const Light& light) {
  const System& system = H.level.system();
  const double strength = light.strength.value_or(0);
  const bool is_shown = H.purpose.is_line && light.beam == kFirstBeam;
  Scattering scattering = H.dipole_sum(&light);
  const std::vector<Scaled<arma::cx_mat>> parts = scattering.polarizability();
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const auto& [coefficient, alpha] = parts[k];
    Matrices& term = H.add(light.beam, coefficient, -strength * alpha);
    if (is_shown) term.polarizability = alpha;
    if (H.purpose.needs_rates())
      term.amplitudes[light.beam] = std::move(scattering.terms[k].matrix);
  }
  if (is_shown) H.polarizability_error += scattering.unresolved;
  H.amplitude_errors[light.beam] += scattering.unresolved;
  H.energy_errors[light.beam] += strength * scattering.unresolved;
  const arma::vec admixtures = strength * scattering.admixtures;
  H.light_admixtures += admixtures;
  H.slope_errors += 2 * admixtures;
  for (auto& [from, line] : scattering.near_lines) line.displacement = H.displacement(light);
  std::ranges::move(scattering.near_lines, std::back_inserter(H.near_lines));

  // The next order would scale each state's shift by about its admixture.
  arma::cx_mat next =
      -strength * sum_of_terms(parts, arma::cx_mat(arma::size(parts.front().matrix)));
  next.each_row() %= as_complex(admixtures.t());
  H.add(light.beam, system.model_uncertainty(1, "fourth order in " + system.name(H.level.own())),
        0.5 * (next + next.t()));

  warn_of_own_shell(H);
  warn_of_retardation(magnitude(light.omega) * H.level.rms_radius(), system.input(), H.warnings);
  if (H.purpose.needs_rates()) add_finals(H, light, true);
  // This is how the upper end of a ladder scatters through the level between.
  if (H.purpose.is_pulse) add_finals(H, light, false);
}

}  // namespace polmesh
