#include "polmesh/fields/hamiltonian.hpp"

#include <numeric>

#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/numeric/jacobi.hpp"
#include "polmesh/numeric/text.hpp"

namespace polmesh {
namespace {

// A larger basis is worth cutting down to the sublevels that are asked for. Two photons and a
// quadrupole lead at most so far from those.
constexpr int kLargestWholeBasis = 200;
constexpr int kTwiceReachOfM = 6;
// A term below this fraction of the light shift is far weaker than any stray magnetic field.
constexpr double kWeakLight = 1e-6;

// The other levels of the multiplet need sums of their own, unless the fields hardly mix them in.
// Returns the fraction of a shift by which they could change it.
double effect_of_other_levels(LevelInFields& level, double shift) {
  const Manifold& all = level.manifolds().of(level.own());
  const Manifold own = all.only(level.own());
  double effect = 0;
  for (const Level& other : all.basis->levels) {
    if (other == level.own()) continue;
    effect += 2 * std::sqrt(own.weights_of(other).max()) +
              shift / std::abs(all.centroids.at(other) - all.centroids.at(level.own()));
  }
  return effect;
}

// A level that is mixed in with a weight w lends w of its lines to the level, which the light may
// be near.
double effect_of_induced_lines(LevelInFields& level, const AppliedFields& fields) {
  const System& system = level.system();
  const Level& own = level.own();
  double effect = 0;
  for (const Level& other : system.multiplet(own)) {
    if (other == own) continue;
    const double weight = level.manifolds().of(own).only(own).weights_of(other).max();
    if (weight == 0) continue;
    for (const Symmetry& symmetry : system.reached(other.symmetry, {1})) {
      for (const Light& light : fields.lights) {
        const double omega = to_double(light.omega);
        if (omega == 0 || system.joins({1}, symmetry, own.symmetry)) continue;
        for (const Level& k : system.resonant_levels(own, symmetry, {omega, omega})) {
          if (system.bound_energy(k))
            effect += weight * omega / std::abs(std::abs(system.gap(own, k)) - omega);
        }
      }
    }
  }
  return effect;
}

// A line from J = 0 has all of its strength from the levels that are mixed in, however weakly.
// Light that is partly circular mixes them as a magnetic field does.
bool light_opens_line(const Hamiltonian& H) {
  return H.purpose.is_line && H.level.own().twice_J() == 0 &&
         std::ranges::any_of(H.fields.lights, [](const Light& light) {
           const arma::cx_vec3& e = light.polarization;
           return light.shifts() && arma::norm(arma::cross(e, arma::conj(e))) > kMatrixRounding;
         });
}

// Keeps only the level's own states if the others hardly count, and starts the errors with that.
void choose_states(Hamiltonian& H, const StaticMixing& mixing) {
  LevelInFields& level = H.level;
  const AppliedFields& fields = H.fields;
  const auto size_of_sum = [&](const Light* light) {
    return level.dipole_sum(level.own(), level.own(), light, level.accuracy(), H.purpose.is_scan)
        .largest_polarizability(level.own());
  };
  ByBeam<double> alphas{};
  ByCause<double>& shifts = H.largest_shifts;
  for (const Light& light : fields.lights) {
    if (!light.is_off_resonance) continue;
    alphas[light.beam] = size_of_sum(&light);
    shifts[light.beam] = light.strength.value_or(0) * alphas[light.beam];
  }
  if (H.purpose.is_line && !fields.lights.front().is_off_resonance)
    alphas[kFirstBeam] = size_of_sum(nullptr);

  if (fields.has(kStaticField) && !mixing.needs_all_orders)
    shifts[kStaticField] = square(fields.electric) / 2 * size_of_sum(nullptr);
  if (fields.has(kFieldGradient))
    shifts[kFieldGradient] = std::abs(fields.gradient) * square(level.rms_radius());
  const double shift = std::reduce(shifts.begin(), shifts.end());

  double left_out = 0;  // The multiplet's other levels could change a shift by this fraction.
  // Leaving them out also changes how close sublevels mix. No error holds that, so the short cut
  // serves only where the atom's uncertainty is the measure.
  if (!mixing.needs_all_orders && level.accuracy().allows_short_cuts &&
      level.accuracy().yields_to_uncertainty && !light_opens_line(H)) {
    const double effect =
        effect_of_other_levels(level, shift) + effect_of_induced_lines(level, fields);
    if (effect < level.tolerance()) {
      H.states = H.states.only(level.own());
      left_out = effect;
    }
  }
  H.energies = H.states.energies_from(level.own());
  const arma::vec zeros(H.energies.size());
  H.light_admixtures = H.zeeman_energies = zeros;
  for (const Cause cause : kCauses) H.energy_errors[cause] = zeros + left_out * shifts[cause];
  H.slope_errors = zeros + (left_out > 0 ? 2 * (left_out - effect_of_other_levels(level, 0)) : 0);
  H.polarizability_error = left_out * alphas[kFirstBeam];
  H.amplitude_errors = {left_out * alphas[kFirstBeam], left_out * alphas[kSecondBeam]};
  H.label_error = kMatrixRounding * arma::abs(H.states.offsets).max();
  H.doubt_of_weights.number.error = square(left_out);
}

// The manifold holds these terms already, so they only bring their errors and uncertainties.
void add_structure(Hamiltonian& H) {
  Structure& structure = H.level.manifolds().structure(H.level.own());
  std::optional<Manifold> unsplit;
  if (H.purpose.is_line && H.fields.zeeman != 0) {
    unsplit = structure.in_no_field();
    if (unsplit->labels != H.states.labels) unsplit = unsplit->only(H.level.own());
    H.zeeman_energies = H.states.offsets - unsplit->offsets;
  }
  const auto add = [&](Uncertain coefficient, bool is_magnetic, const auto& between) {
    coefficient.number.value = 0.0;
    H.terms.push_back({std::move(coefficient), {.structure = between(H.states)}});
    if (unsplit && !is_magnetic) H.terms.back().matrix.in_no_field = between(*unsplit).diag();
  };
  const BasisTerms terms = structure.terms(H.fields.zeeman);
  for (std::size_t k = 0; k < terms.size(); ++k)
    add(terms[k].coefficient, k >= structure.hyperfine_terms(),
        [&](const Manifold& states) { return states.between(*terms[k].matrix); });
  for (const Level& other : structure.basis().levels) {
    if (other != H.level.own())
      add(structure.interval(H.level.own(), other), false,
          [&](const Manifold& states) { return states.projector(other); });
  }
  if (!H.purpose.is_line) return;
  for (const auto& [coefficient, matrix] : structure.slope(H.fields.zeeman))
    H.terms.push_back({coefficient, {.slope = H.states.between(*matrix)}});
  for (const auto& [coefficient, matrix] : structure.moment())
    H.terms.push_back({coefficient, {.moment = H.states.between(*matrix)}});
}

}  // namespace

void Matrices::add(double factor, const Matrices& other) {
  const auto add_to = [&](auto& sum, const auto& term) {
    if (term.is_empty()) return;
    if (sum.is_empty()) sum.zeros(arma::size(term));
    sum += factor * term;
  };
  add_to(structure, other.structure);
  add_to(in_no_field, other.in_no_field);
  for (const Cause cause : kCauses) add_to(energies[cause], other.energies[cause]);
  add_to(polarizability, other.polarizability);
  for (const Cause beam : {kFirstBeam, kSecondBeam})
    add_to(amplitudes[beam], other.amplitudes[beam]);
  add_to(slope, other.slope);
  add_to(moment, other.moment);
}

bool Hamiltonian::is_solved_by_m(const LevelInFields& level, const AppliedFields& fields) {
  const int size = 2 * (level.own().twice_J() + 1) * (level.system().twice_nuclear_spin() + 1);
  return size > kLargestWholeBasis && fields.conserve_m();
}

const Manifold& Hamiltonian::manifold(LevelInFields& level, const AppliedFields& fields,
                                      const Purpose& purpose) {
  level.manifolds().set(fields.zeeman, is_solved_by_m(level, fields)
                                           ? purpose.sublevels.widened(kTwiceReachOfM)
                                           : RangeOfM{});
  return level.manifolds().of(level.own());
}

Hamiltonian::Hamiltonian(LevelInFields& its_level, const AppliedFields& its_fields,
                         const Purpose& its_purpose)
    : level(its_level), fields(its_fields), purpose(its_purpose), digits(level.accuracy().digits) {
  states = multiplet = manifold(level, fields, purpose);
  const StaticMixing mixing(level, fields, purpose);
  choose_states(*this, mixing);

  if (mixing.needs_all_orders) add_all_orders(*this, mixing);
  add_structure(*this);
  add_static_fields(*this, mixing);
  if (fields.has(kFieldGradient)) add_field_gradient(*this);
  if (fields.has(kThermalLight)) add_thermal_light(*this);
  for (const Light& light : fields.lights) {
    if (light.is_off_resonance) add_dipole_light(*this, light);
    // The magnetic field and the gradient of a standing wave vanish at its antinodes.
    if (light.shifts() && !light.is_standing) add_weak_lines(*this, light);
    if (light.is_trap()) add_beam_profile(*this, light);
  }
}

// A line's other end is taken to move as far, the other way. A detuning from the line itself counts
// from where that lies.
double Hamiltonian::displacement(const Light& light) const {
  if (light.detuning && !light.via) return 0;
  return 2 *
         (std::reduce(largest_shifts.begin(), largest_shifts.end()) - largest_shifts[light.beam]);
}

Uncertain Hamiltonian::lock_of(const Light& light) const {
  if (displacement(light) == 0) return light.lock;
  return light.lock +
         level.system().model_uncertainty(displacement(light),
                                          fmt::format("displacement for beam {}", light.beam + 1));
}

Scattering Hamiltonian::scattering_of(const Light& light) const {
  Scattering scattering{.polarization = spherical(light.polarization), .lock = lock_of(light)};
  if (purpose.needs_rates()) scattering.emitted = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  return scattering;
}

Scattering Hamiltonian::dipole_sum(const Light* light) {
  const System& system = level.system();
  // A line between two hyperfine states has as little as 10⁻⁶ of their shifts, and needs them all.
  const bool needs_all = purpose.is_line && system.twice_nuclear_spin() > 0;
  Scattering scattering = light != nullptr ? scattering_of(*light) : Scattering();
  for (const Level& a : states.levels()) {
    for (const Level& b : states.levels()) {
      const DipoleSum& sum = level.dipole_sum(a, b, light, level.accuracy(), purpose.is_scan);
      scattering.add(level.manifolds(), sum, states, a, states, b,
                     needs_all ? 0 : level.negligible_sublevels());
      if (a != level.own() || b != a) continue;
      resonances += sum.resonances();
      Estimate size = sum.size.estimate();
      size.uncertainty = system.least_uncertainty() * size.value;
      digits = std::min(digits, system.accuracy().digits_of(size));
      if (light == nullptr || light->beam == kFirstBeam) channels = sum.named_channels;
    }
  }
  return scattering;
}

Matrices& Hamiltonian::add(Cause cause, Uncertain coefficient, arma::cx_mat energy) {
  terms.push_back({std::move(coefficient), {}});
  terms.back().matrix.energies[cause] = std::move(energy);
  return terms.back().matrix;
}

void Hamiltonian::leave_out(Cause cause, const arma::vec& sizes, double gap) {
  const double shared = sizes.min();
  add(cause, {{0.0, shared}}, arma::eye<arma::cx_mat>(energies.size(), energies.size()));
  energy_errors[cause] += sizes - shared + shared * unshared_fraction(gap);
}

double Hamiltonian::unshared_fraction(double gap) const {
  return level.own().twice_J() > 1 ? 1 : std::min(1.0, level.manifolds().width(level.own()) / gap);
}

void Hamiltonian::add_weak_light(const Light& light, Uncertain coefficient, arma::cx_mat energy) {
  const double negligible = std::max(kWeakLight, level.tolerance()) * largest_shifts[light.beam];
  if (light.is_direction_open) {
    // The mean over all sublevels is the same for each direction.
    arma::cx_mat directed = energy;
    if (!is_solved_by_m(level, fields)) directed.diag() -= arma::mean(energy.diag());
    const double size = coefficient.number.magnitude() * arma::norm(directed, "inf");
    energy_errors[light.beam] += size;
    if (size > negligible)
      add_once(warnings,
               "the shift depends on the beam's direction, which a linear polarization vector "
               "leaves open: give a light_angle in its place, or to polmesh line a beam_direction");
  }
  const arma::cx_mat within_m = energy % along_z(arma::ones(arma::size(energy)), states.labels);
  const double across = coefficient.number.magnitude() * arma::norm(energy - within_m, "inf");
  if (fields.conserve_m() &&
      ((fields.zeeman == 0 && across < negligible) || is_solved_by_m(level, fields))) {
    energy_errors[light.beam] += across;
    energy = within_m;
  }
  add(light.beam, std::move(coefficient), std::move(energy));
}

}  // namespace polmesh
