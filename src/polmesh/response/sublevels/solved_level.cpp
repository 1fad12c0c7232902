#include "polmesh/response/sublevels/solved_level.hpp"

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/memo.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/response/hyperfine_check.hpp"
#include "polmesh/systems/line_check.hpp"

namespace polmesh {
namespace {

// A width Γ changes a line's term by (Γ/2Δ)². That is 3% at the first detuning, in linewidths, and
// 10⁻⁴ at the second.
constexpr double kFewestLinewidths = 3;
constexpr double kSafeLinewidths = 50;
// These limit the weight of other levels in a sublevel, which is the relative size of the next
// order.
constexpr double kLargestAdmixture = 0.1;
constexpr double kSafeAdmixture = 0.01;

// A = 2ω² f/c³, in which f is at most about 2, and ω is at most the binding of the lowest level.
double largest_width(const System& system, const Level& own) {
  const double lowest = system.bound_energy(system.ground_level()).value_or(0);
  return 4 * square(std::max(std::abs(lowest), std::abs(system.energy(own)))) /
         power(system.field().c(), 3);
}

void check_width(KeptLevel& level, const NearLine& line, double detuning,
                 std::vector<std::string>& warnings) {
  const System& system = level.system();
  if (line.share * line.displacement > kSafeAdmixture * detuning)
    add_once(warnings, fmt::format("the other fields move the line between {} and {} by a notable "
                                   "part of the light's detuning, which is left out",
                                   system.name(level.own()), system.name(line.level)));
  if (detuning > kSafeLinewidths * largest_width(system, level.own())) return;
  const double width =
      (level.decay(level.own()).rate.value() + level.decay(line.level).rate.value()) /
      to_double(per_second());
  if (detuning > kSafeLinewidths * width) return;
  const std::string place =
      fmt::format("the light is only {:.2g} linewidths ({:.3g} MHz) from a line between {} and {}",
                  detuning / width, detuning / to_double(in_hartree(EnergyUnit::megahertz)),
                  system.name(level.own()), system.name(line.level));
  if (detuning < kFewestLinewidths * width && line.share > kSafeAdmixture)
    fail("{}: on resonance, polmesh line with no wavelength gives the Rabi frequency", place);
  warnings.push_back(
      fmt::format("{}, and the width is left out: it would change the results by {:.1g}", place,
                  line.share * std::min(1.0, square(width / (2 * detuning)))));
}

void check_admixture(std::string_view field, double admixture, std::vector<std::string>& warnings) {
  if (!(admixture < kLargestAdmixture))
    fail(
        "the {} is too strong for second order: it would mix other levels in with a weight of "
        "{:.2g}",
        field, admixture);
  if (admixture > kSafeAdmixture)
    warnings.push_back(
        fmt::format("the {} mixes other levels in, and higher orders are about {:.1g} of its shift",
                    field, admixture));
}

}  // namespace

KeptLevel::KeptLevel(const Case& input)
    : LevelInFields(input), hyperfine_warnings_(check_hyperfine_constants(system())) {}

const TotalDecay& KeptLevel::decay(const Level& level) {
  return remembered(decays_, level, [&] { return total_decay(shared_system(), level); });
}

std::vector<std::string> KeptLevel::warnings(const std::vector<Channel>* channels) {
  std::vector<std::string> all = hyperfine_warnings_;
  if (channels == nullptr) return all;
  if (!data_warnings_) data_warnings_ = check_data(system(), own(), *channels);
  std::ranges::copy(*data_warnings_, std::back_inserter(all));
  return all;
}

Choice::Choice(const LevelInFields& level, const Case& input) : own(level.own()) {
  if (input.hyperfine && !input.has_hyperfine) fail("give hyperfine or no_hyperfine, not both");
  const System& system = level.system();
  const int twice_I = system.twice_nuclear_spin();
  if (input.hyperfine) twice_F = twice_F_of(system, own, *input.hyperfine);
  const int highest = twice_F.value_or(own.twice_J() + twice_I);
  range = {-highest, highest};
  if (!input.m) return;
  const std::string name = input.hyperfine
                               ? fmt::format("F = {}", *input.hyperfine)
                               : system.name(own) + (twice_I > 0 ? " with its nuclear spin" : "");
  if (twice_F && twice_I % 2 == 1 && std::abs(std::remainder(2 * *input.m - highest, 2)) == 1)
    fail("m = {} is not a sublevel of {}: for an m_j, give none as its hyperfine", *input.m, name);
  range.lowest = range.highest = twice_m_of(highest, *input.m, name);
}

arma::uvec Choice::among(const Manifold& states) const {
  std::vector<arma::uword> indices;
  for (arma::uword i = 0; i < states.labels.size(); ++i) {
    const Label& label = states.labels[i];
    if (label.level == own && twice_F.value_or(label.twice_F) == label.twice_F &&
        range.holds(label.twice_m))
      indices.push_back(i);
  }
  std::ranges::stable_sort(indices, {}, [&](arma::uword i) { return states.labels[i].twice_F; });
  return indices;
}

SolvedSublevels::SolvedSublevels(KeptLevel& its_level, const AppliedFields& fields,
                                 const Purpose& purpose)
    : level(its_level), H(level, fields, purpose), solution(solve(H)) {}

std::vector<std::string> SolvedSublevels::warnings(const arma::uvec& picked) const {
  std::vector<std::string> all = level.warnings(H.channels);
  std::ranges::copy(H.warnings, std::back_inserter(all));
  for (const auto& [from, line] : H.near_lines) {
    if (from == level.own()) check_width(level, line, line.detunings(picked).min(), all);
  }
  check_admixture("light", in_eigenstates(H.light_admixtures, solution).eval()(picked).max(), all);
  check_admixture("static field", H.static_admixture, all);
  for (const arma::uword n : picked) warn_of_beat(arma::abs(H.energies - H.energies[n]), all);
  return all;
}

void SolvedSublevels::warn_of_beat(const arma::vec& splittings,
                                   std::vector<std::string>& all) const {
  constexpr double kSafeBeat =
      10;  // in Rabi frequencies, which are about twice the beams' mean shift
  const std::vector<Light>& lights = H.fields.lights;
  if (!H.fields.has(kFirstBeam) || !H.fields.has(kSecondBeam) || H.fields.drive_two_photons) return;
  for (const Wide& beat : {lights[0].omega + lights[1].omega, lights[0].omega - lights[1].omega}) {
    if (arma::abs(splittings - magnitude(beat)).min() <
        kSafeBeat * 2 * std::sqrt(H.largest_shifts[0] * H.largest_shifts[1]))
      add_once(all,
               "the two beams interfere, or are near a two-photon resonance, and that is left out: "
               "polmesh line with no second wavelength gives its Rabi frequency");
  }
}

std::optional<State> SolvedSublevels::last_resonance() const {
  return H.channels != nullptr ? last_resonance_below(level.system(), *H.channels,
                                                      magnitude(H.fields.lights.front().omega))
                               : std::nullopt;
}

}  // namespace polmesh
