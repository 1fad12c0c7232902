// Light drives the state j up to a level j′ at the rate A n̄ (2j′ + 1)/(2j + 1), where A is the
// spontaneous rate back.
//
// In a Coulomb tail the series of those levels has no end, and its rates fall slowly. But with the
// effective quantum numbers ν of the state and ν′ of the level, ν′³ times the rate is a smooth
// function of ln(1 − ν²/ν′²), up to the threshold. A few levels fix it, and so the sum over all.
#include "polmesh/response/decays/thermal_excitation.hpp"

#include <numbers>

#include "polmesh/fields/level_constants.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/lagrange.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

constexpr int kSpareDigitsOfSeries = 2;    // for the sum over many levels
constexpr std::size_t kNearestLevels = 8;  // of each series: they are solved one by one, and listed
constexpr double kShareOfNegligible = 0.1;  // of its error, for each series
// The first try has so many samples times ln ν, since the range of the variable grows so.
constexpr double kSamplesPerLogarithm = 2.1;
constexpr int kFewestSamples = 6;
constexpr int kMoreSamples = 4;
constexpr int kMostSamples = 22;
constexpr double kLevelsPerSample = 10;  // about how many the rate of one stands for
// The highest sample has so many times the state's ν for each sample, and the polynomial is carried
// on from there to the threshold.
constexpr double kReachPerSample = 0.45;
// The smooth function is summed level by level up to this ν′, and as an integral beyond.
constexpr int kLastSummedLevel = 10000;

std::vector<Decayed> stimulated_upwards(const Decay& decay, const std::vector<LevelPair>& pairs,
                                        const Multipole& multipole, const ThermalLight& light,
                                        double harmless) {
  const int digits = requested_digits(decay.input());
  std::vector<Decayed> all;
  if (decay.system()->is_rydberg(decay.initial()) && has_free_digits(decay.input())) {
    all = one_photon_series(decay, pairs, multipole, {digits + 1, harmless, kShareOfNegligible});
  } else {
    for (const LevelPair& pair : pairs)
      all.push_back(one_photon(decay, pair, {multipole}, {digits + kSpareDigitsOfSeries}).front());
  }
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto& [upper, lower] = pairs[i];
    all[i].transition.final = upper.state;
    all[i].rate = Wide(upper.state.wave.twice_j + 1.0) / (lower.state.wave.twice_j + 1.0) *
                  all[i].rate * light.occupation(all[i].omega);
  }
  return all;
}

NodeArray<double> without(NodeArray<double> values, std::size_t place) {
  values.erase(values.begin() + static_cast<std::ptrdiff_t>(place));
  return values;
}

class Series {
 public:
  Series(Decay& decay, const ThermalLight& light, const Wave& wave, double harmless)
      : decay_(decay),
        light_(light),
        wave_(wave),
        harmless_(harmless),
        charge_(coulomb_tail(field())) {}

  void add_to(Excitation& excitation) {
    std::vector<LevelPair> pairs;
    int index =
        decay_.system()->filled_levels(wave_) + static_cast<int>(decay_.pairs_with(wave_).size());
    double beyond = 0;
    for (; !charge_ || pairs.size() < kNearestLevels; ++index) {
      const State state = State::at_index(wave_, index);
      const auto level = decay_.level(state);
      beyond = level ? bound_from(level->energy - decay_.initial().energy) : 0;
      if (beyond < harmless_) break;
      if (std::ssize(pairs) > kMostResonances)
        fail("thermal light reaches over {} levels of one wave", kMostResonances);
      if (const auto pair = decay_.pair_above(state)) pairs.push_back(*pair);
    }
    for (Decayed& driven : stimulated_upwards(decay_, pairs, {1}, light_, harmless_)) {
      excitation.total += driven.rate;
      excitation.nearest.push_back(std::move(driven));
    }
    excitation.total +=
        beyond < harmless_ ? Uncertain{{0.0, beyond}} : tail(State::at_index(wave_, index).n);
  }

 private:
  struct Sample {
    double x;
    Uncertain scaled_rate;
  };

  [[nodiscard]] const CentralField& field() const { return decay_.system()->field(); }

  // On all levels from this distance on. A rate is 2ω² f n̄/c³, in which ω² n̄ is largest at 1.6 kT,
  // and the upward f add up to less than n + 1.
  [[nodiscard]] double bound_from(double omega) const {
    constexpr double kPeak = 1.6;
    const double at = std::max(omega, kPeak * to_double(light_.kT()));
    return 2 * square(at) * light_.occupation(at) * (decay_.initial().state.n + 1) *
           to_double(per_second()) / power(field().c(), 3);
  }

  // It is the inverse of Dirac's formula, so that n − ν is the same for all levels of a point
  // charge.
  [[nodiscard]] double effective_n(double energy) const {
    const double mass = to_double(field().mass());
    const double bound = energy - field().traits().threshold;
    const double relative = bound * to_double(field().inverse_c2()) / mass;
    return charge_.value() * (1 + relative) * std::sqrt(mass / (-bound * (2 + relative)));
  }

  [[nodiscard]] double variable(double nu) const { return std::log1p(-square(own_nu_ / nu)); }

  // Their n are those nearest to Chebyshev's points.
  std::vector<Sample> samples(int first, int count) {
    const double lowest = variable(first - defect_);
    const double highest =
        variable(std::max(kReachPerSample * count * own_nu_, 2.0 * (first + count)));
    std::vector<LevelPair> pairs;
    for (int k = 0, n = first - 1; k < count; ++k) {
      const double x =
          std::lerp(lowest, highest, square(std::sin(std::numbers::pi / 2 * k / (count - 1))));
      n = std::max(n + 1,
                   static_cast<int>(std::lround(own_nu_ / std::sqrt(-std::expm1(x)) + defect_)));
      pairs.push_back(decay_.pair_above({n, wave_}).value());
    }
    defect_ = pairs.back().upper.state.n - effective_n(pairs.back().upper.energy);
    std::vector<Sample> all;
    for (const Decayed& driven :
         stimulated_upwards(decay_, pairs, {1}, light_, harmless_ / kLevelsPerSample)) {
      const double nu = driven.transition.final.n - defect_;
      all.push_back({variable(nu), Wide(power(nu, 3)) * driven.rate});
    }
    return all;
  }

  // Of each sample, in the sum of their polynomial over all levels from `first` on.
  [[nodiscard]] NodeArray<double> weights_in_sum(const NodeArray<double>& nodes, int first) const {
    const LagrangeBasis basis(nodes);
    NodeArray<double> weights(nodes.size());
    const auto add = [&](double nu, double weight) {
      add_multiple(weights, weight, basis.at(variable(nu)));
    };
    const double beyond = kLastSummedLevel + 0.5 - defect_;
    add(std::numbers::sqrt2 * beyond, (1 - 1 / (4 * square(beyond))) / (2 * square(beyond)));
    for (int n = kLastSummedLevel; n >= first; --n) add(n - defect_, power(n - defect_, -3));
    return weights;
  }

  // Its error is the change without one of the samples. That is the same as replacing the sample
  // with what the others make of it.
  [[nodiscard]] Bounded summed(const std::vector<Sample>& through, int first) const {
    NodeArray<double> nodes;
    NodeArray<double> values;
    for (const auto& [x, scaled_rate] : through) {
      nodes.push_back(x);
      values.push_back(scaled_rate.value());
    }
    const NodeArray<double> weights = weights_in_sum(nodes, first);
    Bounded sum;
    for (std::size_t i = 0; i < through.size(); ++i)
      sum += Wide(weights[i]) * through[i].scaled_rate.number;
    double change = 0;
    for (const std::size_t i : {through.size() / 2, through.size() - 2}) {
      const double by_others =
          LagrangeBasis(without(nodes, i)).interpolated(without(values, i), nodes[i]);
      change = std::max(change, std::abs(weights[i] * (by_others - values[i])));
    }
    sum.error += change;
    return sum;
  }

  Uncertain tail(int first) {
    own_nu_ = effective_n(decay_.initial().energy);
    defect_ = first - effective_n(decay_.level({first, wave_}).value().energy);
    Uncertain best{{0.0, HUGE_VAL}};
    const int usual = static_cast<int>(std::lround(kSamplesPerLogarithm * std::log(own_nu_)));
    for (int count = std::max(kFewestSamples, usual); count <= kMostSamples;
         count += kMoreSamples) {
      const std::vector<Sample> all = samples(first, count);
      const Bounded sum = summed(all, first);
      if (!(sum.error < best.number.error)) break;
      // The levels of one series err alike, so it has the relative uncertainty of a single one.
      const Uncertain& typical = all[count / 2].scaled_rate;
      best = {sum};
      if (typical.value() > 0) best.add_shares(typical, to_double(sum.value) / typical.value());
      if (sum.error < harmless_) break;
    }
    return best;
  }

  Decay& decay_;
  const ThermalLight& light_;
  Wave wave_;
  double harmless_;
  std::optional<double> charge_;
  double own_nu_ = 0;
  double defect_ = 0;  // n − ν of the series's highest levels
};

}  // namespace

Excitation thermal_excitation(Decay& decay, const ThermalLight& light, double harmless) {
  Excitation excitation;
  const std::vector<Wave> waves = channels(decay.initial().state.wave, 1);
  for (const Wave& wave : waves)
    Series(decay, light, wave, harmless / static_cast<double>(waves.size())).add_to(excitation);
  const auto partner = doublet_partner(*decay.system(), decay.initial());
  const auto pair = partner ? decay.pair_above(partner->state) : std::nullopt;
  if (!pair) return excitation;
  for (Decayed& driven :
       stimulated_upwards(decay, {*pair}, {.order = 1, .is_magnetic = true}, light, harmless)) {
    excitation.total += driven.rate;
    excitation.nearest.push_back(std::move(driven));
  }
  return excitation;
}

}  // namespace polmesh
