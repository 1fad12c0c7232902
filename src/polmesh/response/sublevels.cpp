// Photons scatter from the sublevel n into a at the rate
//
//     F² ω′³/(3c³) Σ_p |T_pq(a, n) ε_q|²,     with ω′ = ω + E_n − E_a.
//
// At the focus of a Gaussian beam, the light's energy U falls off as 1 − 2ρ²/w² − z²/z_R², with the
// Rayleigh length z_R = πw²/λ. So M ω_ρ² = −4U/w² and M ω_z² = −2U/z_R², where U = I dE/dI = ⟨V⟩.
#include "polmesh/response/sublevels.hpp"

#include <numbers>
#include <utility>

#include "polmesh/fields/propagation.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/process/blas_turn.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/response/quantities.hpp"
#include "polmesh/response/sublevels/second_order_limits.hpp"
#include "polmesh/response/sublevels/stark_map.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

// Of the wavelength. In a tighter focus the field along the beam, which is left out, has over a
// tenth of the intensity that the field across it has.
constexpr double kLeastWaist = 0.5;
constexpr double kNanometresInMicrometre = 1e3;
// Of System::least_uncertainty(). A turn below this adds a few percent to a rate's uncertainty.
constexpr double kSlightTurn = 0.2;

// The results of all picked sublevels stand in one vector, with one run of each of these. The rates
// into single sublevels follow them.
enum Run : arma::uword {
  kEnergy,
  kShift,
  kWeight,
  kScattering,
  kRaman,
  kLightShift,
  kLightEnergy,
  kRuns
};

template <class T>
arma::mat squared_moduli(const arma::Mat<T>& M) {
  return arma::real(M % arma::conj(M));
}

template <class T>
class Observer {
 public:
  using Solution = typename DressedLevel<T>::Solution;

  Observer(const LevelTerms& terms, const Light& light, const arma::uvec& picked, double c,
           bool with_branches, const DressedLevel<T>& dressed)
      : terms_(terms),
        amplitudes_(dressed.amplitudes()),
        light_(light),
        picked_(picked),
        with_branches_(with_branches),
        labels_(terms.manifold->vectors.rows(picked).t()) {
    const Solution& central = dressed.solution();
    const arma::vec energies = terms.manifold->energies + central.states.shifts;
    const arma::Mat<T> vectors = central.states.vectors.cols(picked);
    for (std::size_t f = 0; f < amplitudes_.size(); ++f) {
      const arma::vec finals =
          f == 0 ? energies : terms.finals[f - 1].gap + terms.finals[f - 1].manifold->energies;
      arma::mat photons =
          arma::repmat(energies(picked).t() + to_double(light.omega), finals.size(), 1);
      photons = arma::clamp(photons.each_col() - finals, 0, HUGE_VAL);
      rate_factors_.emplace_back(4 * light.strength.value() / (3 * power(c, 3)) * photons %
                                 photons % photons);
      central_rates_.push_back(rates_into(f, central, vectors));
    }
  }

  // In atomic units. The energies count from those of the manifold.
  arma::vec operator()(const Solution& solution) const {
    const arma::Mat<T> vectors = solution.states.vectors.cols(picked_);
    arma::mat runs(picked_.size(), kRuns);
    runs.col(kShift) = solution.states.shifts(picked_);
    runs.col(kEnergy) = runs.col(kShift) + solution.energy_changes(picked_);
    runs.col(kWeight) = squared_moduli<T>(arma::sum(labels_ % vectors)).t();
    if (!terms_.in_light) return arma::vectorise(runs);

    std::vector<arma::mat> rates = scattering_rates(solution, vectors);
    for (arma::uword n = 0; n < picked_.size(); ++n)
      runs(n, kScattering) = std::exchange(rates.front()(picked_[n], n), 0);
    for (const arma::mat& into : rates) {
      for (arma::uword n = 0; n < picked_.size(); ++n) runs(n, kRaman) += arma::accu(into.col(n));
    }
    runs.col(kScattering) += runs.col(kRaman);
    if (light_.waist) {
      runs.col(kLightShift) = runs.col(kShift);
      if (solution.unlit) runs.col(kLightShift) -= solution.unlit->shifts(picked_);
      runs.col(kLightEnergy) =
          -*light_.strength *
          arma::real(arma::sum(arma::conj(vectors) % (solution.polarizability * vectors))).t();
    }
    if (!with_branches_) return arma::vectorise(runs);
    arma::mat branches;
    for (const arma::mat& into : rates) branches = arma::join_cols(branches, into);
    return arma::join_cols(arma::vectorise(runs), arma::vectorise(branches));
  }

 private:
  // `f` counts as in DressedLevel::amplitudes(). The scale of a final's amplitudes is left out.
  [[nodiscard]] arma::mat rates_into(std::size_t f, const Solution& solution,
                                     const arma::Mat<T>& vectors) const {
    arma::mat strengths(arma::size(rate_factors_[f]));
    const bool is_varied = f == 0 && solution.varied_amplitudes;
    for (const arma::Mat<T>& amplitude : is_varied ? *solution.varied_amplitudes : amplitudes_[f]) {
      const arma::Mat<T> to_bare = amplitude * vectors;
      strengths += squared_moduli<T>(f == 0 ? solution.states.vectors.t() * to_bare : to_bare);
    }
    return rate_factors_[f] % strengths;
  }

  // Into the manifold itself and then into each final level, with a row for each sublevel. A
  // variation that hardly turns the states is taken to change each amplitude by that share, which
  // spares most of the work.
  [[nodiscard]] std::vector<arma::mat> scattering_rates(const Solution& solution,
                                                        const arma::Mat<T>& vectors) const {
    const double turn = solution.states.turn;
    const bool is_turned =
        turn > kSlightTurn * Propagation::kShareOfUncertainty * terms_.least_uncertainty;
    std::vector<arma::mat> all;
    all.reserve(central_rates_.size());
    for (std::size_t f = 0; f < central_rates_.size(); ++f) {
      const double scale = f == 0 ? 1 : square(solution.final_scales[f - 1]);
      if (is_turned || (f == 0 && solution.varied_amplitudes)) {
        all.emplace_back(scale * rates_into(f, solution, vectors));
      } else {
        all.emplace_back(scale * (1 + 2 * turn) * central_rates_[f]);
      }
    }
    return all;
  }

  const LevelTerms& terms_;
  const std::vector<typename DressedLevel<T>::Amplitudes>& amplitudes_;
  const Light& light_;
  const arma::uvec& picked_;
  bool with_branches_;
  arma::mat labels_;                     // the states |F m⟩, in the manifold's eigenstates
  std::vector<arma::mat> rate_factors_;  // F² ω′³/(3c³)
  std::vector<arma::mat> central_rates_;
};

std::optional<double> hyperfine_of(const Basis& basis, const Label& label) {
  return basis.twice_I > 0 ? std::optional(label.twice_F / 2.0) : std::nullopt;
}

// `rates` has one for each row of Observer::scattering_rates().
std::vector<RamanBranch> branches_of(const LevelTerms& terms, const Estimate* rates,
                                     double rounding) {
  std::vector<RamanBranch> branches;
  for (std::size_t f = 0; f <= terms.finals.size(); ++f) {
    const Basis& basis = (f == 0 ? terms.manifold : terms.finals[f - 1].manifold)->basis();
    for (const Label& label : basis.labels) {
      const Estimate rate = in_unit(*rates++, to_double(per_second()), rounding);
      if (rate.value > rate.error)
        branches.push_back(
            {basis.levels[label.level], hyperfine_of(basis, label), label.twice_m / 2.0, rate});
    }
  }
  std::ranges::stable_sort(branches, std::greater{},
                           [](const RamanBranch& branch) { return branch.rate.value; });
  return branches;
}

void add_trap_frequencies(Sublevel& sublevel, const Estimate& light_energy, const Light& light,
                          double mass) {
  const Uncertain depth{{-light_energy.value, light_energy.error},
                        light_energy.uncertainty
                            ? std::vector<Share>{{0, *light_energy.uncertainty}}
                            : std::vector<Share>{}};
  if (!(depth.value() > depth.number.error)) return;
  const Uncertain speed = square_root(Wide(1 / mass) * depth);
  const Wide waist = *light.waist;
  const Wide rayleigh_length =
      square(waist) * light.omega / (2.0 * as<Wide>(Decimal(codata::kSpeedOfLight)));
  sublevel.radial_frequency = (2.0 * hartree_in_hertz() / waist * speed).estimate();
  sublevel.axial_frequency =
      (std::numbers::sqrt2 * hartree_in_hertz() / rayleigh_length * speed).estimate();
}

// One sublevel's values out of the vector of all, in their units.
class Reader {
 public:
  Reader(const LevelTerms& terms, const Light& light, const arma::uvec& picked,
         std::vector<Estimate> all, double largest_shift)
      : terms_(terms),
        light_(light),
        picked_(picked),
        all_(std::move(all)),
        shift_rounding_(kMatrixRounding * largest_shift) {}

  [[nodiscard]] Sublevel sublevel(arma::uword n, const std::optional<double>& mass) const {
    const auto of = [&](Run run) { return all_[run * picked_.size() + n]; };
    const Manifold& manifold = *terms_.manifold;
    const Label& label = manifold.basis().labels[picked_[n]];
    Estimate energy = of(kEnergy);
    energy.value += manifold.energies[picked_[n]];
    Sublevel result{hyperfine_of(manifold.basis(), label), label.twice_m / 2.0,
                    in_unit(of(kWeight), 1, kMatrixRounding),
                    in_unit(energy, hertz_, shift_rounding_ + manifold.rounding),
                    in_unit(of(kShift), hertz_, shift_rounding_)};
    if (!terms_.in_light) return result;

    const double rate_rounding = kMatrixRounding * of(kScattering).value;
    result.scattering_rate = in_unit(of(kScattering), per_second_, rate_rounding);
    result.raman_rate = in_unit(of(kRaman), per_second_, rate_rounding);
    if (const std::size_t finals = all_.size() / picked_.size() - kRuns; finals > 0)
      result.raman_branches =
          branches_of(terms_, &all_[kRuns * picked_.size() + n * finals], rate_rounding);
    if (!light_.waist) return result;
    result.trap_depth =
        in_unit(of(kLightShift), -1 / to_double(thermal_energy(1.0)), shift_rounding_);
    if (mass)
      add_trap_frequencies(result, in_unit(of(kLightEnergy), 1, shift_rounding_), light_, *mass);
    return result;
  }

 private:
  const LevelTerms& terms_;
  const Light& light_;
  const arma::uvec& picked_;
  std::vector<Estimate> all_;
  double shift_rounding_;
  double hertz_ = to_double(hartree_in_hertz());
  double per_second_ = to_double(per_second());
};

// Of a label's weight, the share that a strong static field leaves in the level.
template <class T>
void keep_share(Estimate& weight, const LevelTerms& terms, const arma::Col<T>& state) {
  Uncertain kept;
  for (const auto& [share, projector] : terms.kept_weights)
    kept += Wide(std::real(arma::cdot(state, projector * state))) * share;
  weight.error += kept.number.error;
  if (weight.uncertainty) weight.uncertainty = std::hypot(*weight.uncertainty, kept.uncertainty());
  weight.value *= kept.value();
}

template <class T>
Sublevels solve_sublevels(const Case& input, const Light& light, LevelInFields& level,
                          SecondOrderLimits& limits, const quantities::Reuse& reuse) {
  const LevelTerms& terms = level.in(input, light, reuse.is_scan);
  const std::vector<arma::uword> labels = level.picked(input);
  const arma::uvec picked(labels);
  Sublevels result{{}, level.digits(), level.digits() >= requested_digits(input), level.warnings()};
  const DressedLevel<T> dressed(terms, light, static_strength(input).value_or(0));
  limits.check(level, terms, dressed, light, labels, result.warnings);

  const Observer<T> observe(terms, light, picked, input.c.value(), reuse.wants_lists, dressed);
  Propagation propagation(observe(dressed.solution()));
  dressed.for_each_variation([&](const Uncertain& coefficient, const auto& varied) {
    propagation.vary(coefficient, [&](double step) { return observe(varied(step)); });
  });
  const Reader reader(terms, light, picked, propagation.estimates(),
                      arma::abs(dressed.solution().states.shifts).max());
  const std::optional<double> mass = level.system()->field().total_mass();
  for (arma::uword n = 0; n < picked.size(); ++n) {
    Sublevel& sublevel = result.sublevels.emplace_back(reader.sublevel(n, mass));
    // At second order, the weight that a static field takes to other levels is not subtracted.
    sublevel.weight.error += dressed.static_admixtures()[picked[n]];
    if (!terms.kept_weights.empty())
      keep_share(sublevel.weight, terms,
                 arma::Col<T>(dressed.solution().states.vectors.col(picked[n])));
  }
  return result;
}

}  // namespace

struct quantities::SublevelMemory {
  explicit SublevelMemory(const Case& input) : level(input, LevelInFields::Purpose::sublevels) {}

  LevelInFields level;
  SecondOrderLimits limits;
};

Sublevels quantities::sublevels(const Case& input, const Reuse& reuse,
                                std::shared_ptr<SublevelMemory>& memory) {
  const Light light(input);
  if (light.strength && light.omega == 0.0) fail("a laser needs a wavelength or omega");
  if (!light.strength && light.omega != 0.0)
    fail("a wavelength needs a laser intensity, or a power and a waist");
  const BlasTurn turn;
  if (memory && !memory->level.serves(input)) memory.reset();
  if (!memory) memory = std::make_shared<SublevelMemory>(input);
  const auto solve =
      light.is_real() ? solve_sublevels<double> : solve_sublevels<std::complex<double>>;
  Sublevels result = input.window ? stark_map(input, light, memory->level)
                                  : solve(input, light, memory->level, memory->limits, reuse);
  result.last_resonance = memory->level.last_resonance();
  if (!result.converged)
    result.warnings.insert(result.warnings.begin(),
                           shortfall_text(result.digits, requested_digits(input)));
  if (!light.waist) return result;
  if (input.beam_waist->value() * kNanometresInMicrometre <
      kLeastWaist * to_double(reciprocal_wavelength(light.omega)))
    result.warnings.emplace_back(
        "the waist is below half of the wavelength, where a beam is no longer Gaussian");
  if (!memory->level.system()->field().total_mass())
    result.warnings.emplace_back("the trap frequencies need the nuclear mass");
  return result;
}

}  // namespace polmesh
