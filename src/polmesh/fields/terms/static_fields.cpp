// A static field F along z adds V = F z, which has no first order. At second order it gives
//
//     −(F²/2) α_zz,
//
// with the polarizability as a matrix between the sublevels. The diamagnetic term leads out of the
// multiplet too, at second order in B². Where either is not small, all_orders.cpp takes over.
#include "polmesh/fields/terms/diamagnetic.hpp"
#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/numeric/text.hpp"

namespace polmesh {
namespace {

// The large matrix rounds each energy by 10⁻¹⁵ of the binding. A coupling must be above this
// fraction of the binding to gain from it.
constexpr double kLeastCouplingInMatrix = 1e-9;

std::vector<int> needed_m_j(const LevelInFields& level, const AppliedFields& fields,
                            const Purpose& purpose) {
  const int twice_I = level.system().twice_nuclear_spin();
  const int highest = level.own().twice_J() + twice_I;
  RangeOfM range;
  if (fields.conserve_m())
    range = RangeOfM{std::max(-highest, purpose.sublevels.lowest),
                     std::min(highest, purpose.sublevels.highest)}
                .widened(twice_I + (purpose.is_line ? 2 : 0));
  const int twice_J = level.system().multiplet(level.own()).back().twice_J();
  std::vector<int> all;
  for (int twice_m = -twice_J; twice_m <= twice_J; twice_m += 2) {
    if (range.holds(twice_m)) all.push_back(twice_m);
  }
  return all;
}

void add_second_order(Hamiltonian& H, const StaticMixing& mixing, bool shifts) {
  const double strength = shifts ? square(H.fields.electric) / 2 : 0;
  const bool is_shown = H.purpose.is_line && !H.fields.lights.front().is_off_resonance;
  if (strength == 0 && !is_shown) return;
  const Scattering scattering = H.dipole_sum(nullptr);
  for (auto& [coefficient, alpha] : scattering.polarizability())
    H.add(kStaticField, coefficient, shifts ? -strength * alpha : arma::cx_mat()).polarizability =
        is_shown ? alpha : arma::cx_mat();
  if (is_shown) H.polarizability_error += scattering.unresolved;
  if (!mixing.needs_all_orders) warn_of_own_shell(H);
  if (!shifts) return;
  H.static_admixture = strength * scattering.admixtures.max();
  H.energy_errors[kStaticField] += strength * scattering.unresolved;
  H.doubt_of_weights.number.error += kLargestShareOfLine * H.static_admixture;
  H.slope_errors += 2 * kLargestShareOfLine * H.static_admixture;
  // The next orders have one more diamagnetic step, or two more dipole steps.
  H.leave_out(kStaticField,
              strength * scattering.admixtures *
                  (mixing.diamagnetic_coupling + mixing.admixture() * mixing.dipole_gap),
              mixing.dipole_gap);
}

}  // namespace

// The large matrix has no nuclear spin. So the orders that it adds must also be larger than what
// the hyperfine energies do to the second. It needs all levels, so other systems stay at second
// order.
StaticMixing::StaticMixing(LevelInFields& level, const AppliedFields& fields,
                           const Purpose& purpose)
    : twice_m_j(needed_m_j(level, fields, purpose)) {
  if (fields.electric == 0 && fields.zeeman == 0) return;
  const System& system = level.system();
  const int lowest = std::ranges::min(twice_m_j, {}, [](int twice_m) { return std::abs(twice_m); });
  if (fields.electric != 0) {
    dipole_coupling = std::abs(fields.electric) * level.rms_radius();
    dipole_gap = level.nearest_gap(1, 0);  // The second-order sum holds the levels of all m.
  }
  if (fields.zeeman != 0) {
    diamagnetic_coupling = square(fields.zeeman * level.rms_radius()) / 3;
    diamagnetic_gap = level.nearest_gap(2, lowest);
  }
  if (!system.knows_all_levels()) return;
  has_magnetic_orders =
      diamagnetic_amplitude() >
          level.tolerance() + relativistic_doubt_of_diamagnetism(system, level.own()) &&
      diamagnetic_coupling > kLeastCouplingInMatrix * std::abs(system.energy(level.own()));
  const double hyperfine = level.manifolds().hyperfine_width(level.own());
  needs_all_orders =
      has_magnetic_orders || admixture() > std::max(level.tolerance(), hyperfine / dipole_gap);
}

void add_static_fields(Hamiltonian& H, const StaticMixing& mixing) {
  add_second_order(H, mixing, H.fields.electric != 0 && !mixing.needs_all_orders);
  if (H.fields.zeeman == 0) return;
  // The slope is that of the first order. The second order goes as B⁴.
  const double amplitude = std::min(1.0, mixing.diamagnetic_amplitude());
  H.slope_errors += mixing.diamagnetic_coupling / std::abs(H.fields.zeeman) *
                    std::min(2.0, 4 * (amplitude + mixing.admixture()));
  const double second_order = amplitude * mixing.diamagnetic_coupling;
  if (mixing.needs_all_orders) {
    if (!mixing.has_magnetic_orders) H.shift_error = second_order;
    return;
  }
  H.terms.push_back(
      {{{0.0, second_order}}, {.structure = arma::eye(H.energies.size(), H.energies.size())}});
  H.label_error += H.unshared_fraction(mixing.diamagnetic_gap) * second_order;
  H.doubt_of_weights.number.error += square(amplitude);
}

// A static field mixes the levels of one shell, whose distances are mostly or wholly the Lamb
// shift.
void warn_of_lamb_shift(const LevelInFields& level, std::vector<std::string>& warnings) {
  const System& system = level.system();
  for (const Channel& channel : system.channels(level.own(), {1})) {
    if (std::ranges::count(channel.singles, SingleLevel::Role::left_out, &SingleLevel::role) > 0)
      add_once(
          warnings,
          "the levels of the same n lack the Lamb shift, which can change the Stark shift and even "
          "its sign: give their measured levels, or a real atom");
  }
}

void warn_of_own_shell(Hamiltonian& H) {
  for (const Channel& channel : *H.channels) {
    if (std::ranges::count(channel.singles, SingleLevel::Role::left_out, &SingleLevel::role) > 0)
      add_once(H.warnings,
               "the levels of the same n are left out of the shifts, and in a static field or in "
               "circular light they can dominate: give their measured levels");
  }
}

}  // namespace polmesh
