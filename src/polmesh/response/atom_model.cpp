#include "polmesh/response/atom_model.hpp"

#include <algorithm>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {
namespace {

constexpr int kLowestLevels = 5;
constexpr int kNeighbours = 3;  // on either side

// Shares of an element, for correlation that the fit does not take up: a constant one, and one for
// each unit of the core's size √α_c. Both fall with the time that the electron spends in the core.
constexpr double kElementDoubt = 0.0005;
constexpr double kElementDoubtPerSize = 0.0007;
// The low d levels of the heavier atoms lie partly inside the core, and are correlated far more.
constexpr double kElementDoubtOfD = 0.012;
constexpr double kRestDoubt = 0.03;
constexpr double kImaginaryDoubt = 0.1;
// The outer electron blocks some of the core's excitations, which is left out.
constexpr double kBlockingDoubt = 0.03;
constexpr double kCoreDispersionDoubt = 0.15;
// The model's quantum defect, of a level that has no term of its own.
constexpr double kDefectDoubt = 0.01;
constexpr double kUnknownDefectDoubt = 0.1;  // as a share of it, in a series with no data
constexpr double kAnomalousMoment = 0.0023;

enum Kind : std::size_t { kLevel = 1, kHyperfine, kElement, kScreening, kRest, kBlocking, kShape };

Uncertain doubt_only(std::size_t source, double change) { return {{}, {{source, change}}}; }

// Both levels of a doublet err alike.
State without_j(const State& state) { return {state.n, {state.wave.l, 0}}; }

}  // namespace

std::optional<AtomModel> AtomModel::of(const Case& input) {
  const auto atom = named_atom(input);
  return atom ? std::optional(AtomModel(*atom)) : std::nullopt;
}

AtomModel::AtomModel(const NamedAtom& atom)
    : atom_(atom),
      known_(atom),
      core_(has_core() ? &FrozenCore::of(*atom.species) : nullptr),
      name_(source_named(atom.species->name)) {}

std::size_t AtomModel::source(std::size_t kind, const State& a, const State& b) const {
  std::size_t hash = name_ + kind;
  for (const int part : {a.n, a.wave.l, a.wave.twice_j, b.n, b.wave.l, b.wave.twice_j})
    hash = hash * 1000003 + part;
  return hash;
}

double AtomModel::penetration(const Level& level) const {
  return std::pow(level.energy / known_.ground_energy(), 1.5);
}

double AtomModel::exposure(const Level& level) const {
  return penetration(level) * (level.state.wave.l == 2 ? 2 : 1);
}

// QED moves a level's radius as it does its energy. Recoil beyond the reduced mass is Z²/(Mc²).
double AtomModel::relative_qed(const Level& level) const {
  const double recoil = square(atom_.species->Z / 137.0) / atom_.isotope->nuclear_mass.value();
  return std::abs(known_.lamb_shift(level.state).value() / level.energy) + recoil;
}

std::vector<State> AtomModel::single_levels(const Atom& system, const Level& own,
                                            const Wave& wave) const {
  std::vector<State> states;
  if (!has_core()) return states;
  const int first = filled_levels(system, wave);
  int above = std::max(first, own.state.n - wave.l - 8);
  while (system.core()->energy_guess(State::at_index(wave, above)) < own.energy) ++above;
  for (int index = first; index < std::max(first + kLowestLevels, above + kNeighbours); ++index) {
    if (index < first + kLowestLevels || index >= above - kNeighbours)
      states.push_back(State::at_index(wave, index));
  }
  return states;
}

Uncertain AtomModel::level_doubt(const Level& level) const {
  if (const auto measured = known_.energy(level.state))
    return doubt_only(source(kLevel, level.state), measured->value() - level.energy);
  const double defect_energy = level.energy - known_.energy_at(level.state.n);
  return doubt_only(source(kLevel, {}), kUnknownDefectDoubt * defect_energy);
}

Uncertain AtomModel::hyperfine_doubt(const Level& level) const {
  return doubt_only(source(kHyperfine, level.state),
                    known_.hyperfine_width(level.state, level.energy) / 2);
}

Share AtomModel::element_doubt(double element, double varied, const Level& a, const Level& b,
                               int multipole, bool is_magnetic) const {
  const auto& [lower, upper] =
      std::minmax(a, b, [](const Level& x, const Level& y) { return x.energy < y.energy; });
  double relative = std::hypot(relative_qed(a), relative_qed(b));
  if (has_core()) {
    const double size = std::sqrt(atom_.species->core_dipole);
    relative = multipole * (kElementDoubt + kElementDoubtPerSize * size) * penetration(lower);
    for (const Level* level : {&a, &b}) {
      if (level->state.wave.l != 2) continue;
      relative = std::hypot(
          relative, multipole * kElementDoubtOfD * std::min(1.0, size / 2) * penetration(*level));
    }
    // An element moves with the effective n of either level.
    for (const Level* level : {&a, &b}) {
      if (const auto measured = known_.energy(level->state)) {
        relative = std::hypot(relative, 1.5 * (known_.effective_n(measured->value()) -
                                               known_.effective_n(level->energy)));
      }
    }
  }
  if (is_magnetic) {
    // Outside a doublet the element is a small remainder, which the core changes wholly.
    const bool is_doublet = without_j(a.state) == without_j(b.state);
    relative = has_core() && !is_doublet ? 1 : kAnomalousMoment;
  }
  return {source(kElement + 100 * multipole, without_j(lower.state), without_j(upper.state)),
          std::copysign(std::hypot(varied - element, relative * element), element)};
}

std::optional<double> AtomModel::known_energy(const State& state) const {
  const auto [entry, is_new] = known_energies_.try_emplace({state.wave.kappa(), state.n});
  if (is_new) {
    if (const auto measured = known_.energy(state)) entry->second = measured->value();
  }
  return entry->second;
}

// The share by which the nearest pole's uncertain place can move a sum at this energy.
double AtomModel::pole_doubt(const Level& own, const Channel& channel, double energy) const {
  if (energy >= 0) return 0;
  const Wave& wave = channel.wave;
  const double nu = known_.effective_n(energy);
  if (nu > 1e4) return 0;
  const auto sample = known_energy({std::max(30, wave.l + 1), wave});
  const double defect = sample ? std::max(30, wave.l + 1) - known_.effective_n(*sample) : 0;
  const State nearest{static_cast<int>(std::lround(nu + defect)), wave};
  if (nearest.index() <
          (channel.excluded.empty() || !has_core() ? 0 : channel.excluded[0].state.index()) ||
      std::ranges::count(channel.excluded, nearest, &Level::state) > 0)
    return 0;
  const auto measured = known_energy(nearest);
  if (!measured) return 0;
  const double doubt = has_core()
                           ? 2 * kDefectDoubt * -*measured / nu
                           : (known_.lamb_shift(nearest) - known_.lamb_shift(own.state)).value();
  return std::min(1.0, std::abs(doubt / (*measured - energy)));
}

void AtomModel::add_doubt_of_rest(ChannelSums& sums, const ChannelSums& rest,
                                  const ChannelSums& varied, const Level& own,
                                  const Channel& channel, const Frequency& frequency) const {
  double relative = has_core() ? kRestDoubt * exposure(own) : 3 * relative_qed(own);
  const double of_imaginary = has_core() ? kImaginaryDoubt : relative;
  if (frequency.axis == Frequency::Axis::real && frequency.omega != 0.0) {
    const double omega = magnitude(frequency.omega);
    relative = std::hypot(relative, pole_doubt(own, channel, own.energy + omega),
                          pole_doubt(own, channel, own.energy - omega));
  }
  const State wave = without_j({0, channel.wave});
  const std::size_t screening = source(kScreening, without_j(own.state), wave);
  const std::size_t other = source(kRest, without_j(own.state), wave);
  // The two sums cancel for a Rydberg state, and their errors with them.
  const double mean = (rest.absorption.value() + rest.emission.value()) / 2;
  for (const auto part : {&ChannelSums::absorption, &ChannelSums::emission}) {
    const double change = to_double((varied.*part).number.value - (rest.*part).number.value);
    (sums.*part)
        .add_shares(std::array<Share, 2>{{{screening, change}, {other, relative * mean}}}, 1);
  }
  const bool is_open = frequency.axis == Frequency::Axis::real;
  sums.imaginary.shares = {{screening, varied.imaginary.value() - rest.imaginary.value()},
                           {other, (is_open ? of_imaginary : relative) * rest.imaginary.value()}};
}

ChannelSums AtomModel::core_response(int multipole, const Level& own,
                                     const Frequency& frequency) const {
  if (!has_core()) return {};
  Uncertain alpha = core_->polarizability(multipole);
  alpha.shares.push_back(
      {source(kBlocking, without_j(own.state)), kBlockingDoubt * alpha.value() * exposure(own)});
  const Complex<double> omega = in_precision<double>(frequency.value());
  const std::complex<double> up = core_->absorption({omega.re, omega.im});
  const std::complex<double> down =
      frequency.absorption_only ? up : core_->absorption({-omega.re, -omega.im});
  // The oscillators are right at ω = 0 and far above all of them, and in doubt between.
  const double change = (up + down).real();
  Uncertain half = Wide(change / 2) * alpha;
  half.shares.push_back({source(kShape, {}), kCoreDispersionDoubt * (1 - change) * half.value()});
  return {half, half,
          Wide(frequency.axis == Frequency::Axis::diagonal ? (up + down).imag() : 0) * alpha};
}

void AtomModel::require_idle_core(double omega) const {
  if (!has_core() || omega < core_->excitation_limit()) return;
  fail(
      "light of {:.4g} nm could excite the core of {}, which the model holds frozen: stay above "
      "{:.3g} nm",
      to_double(reciprocal_wavelength(omega)), atom_.species->name,
      std::ceil(to_double(reciprocal_wavelength(core_->excitation_limit()))));
}

}  // namespace polmesh
