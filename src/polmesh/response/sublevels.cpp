// Each sublevel is an eigenstate of the Hamiltonian, and each of its results a function of that.
#include "polmesh/response/sublevels.hpp"

#include <numeric>

#include "polmesh/fields/propagation.hpp"
#include "polmesh/numeric/jacobi.hpp"
#include "polmesh/numeric/process/blas_turn.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/response/quantities.hpp"
#include "polmesh/response/sublevels/scattering_rates.hpp"
#include "polmesh/response/sublevels/solved_level.hpp"
#include "polmesh/response/sublevels/stark_map.hpp"
#include "polmesh/response/sublevels/trap.hpp"
#include "polmesh/response/sublevels/tuning.hpp"

namespace polmesh {
namespace {

constexpr double kUndeterminedWeight = 0.1;
constexpr double kLargestUncertaintyOfWeight = 0.5;

// The results of the picked sublevels, in atomic units.
struct SublevelValues {
  arma::vec energy;  // It counts from the manifold's.
  arma::vec shift;
  arma::vec weight;
  arma::vec scattering_rate{};
  arma::vec raman_rate{};
  arma::mat branches{};
  TrapValues trap{};
};

class SublevelResults {
 public:
  SublevelResults(const SolvedSublevels& solved, const arma::uvec& picked, bool with_branches)
      : solved_(solved),
        H_(solved.H),
        picked_(picked),
        with_branches_(with_branches),
        labels_(label_vectors()),
        rates_(H_.fields.has_light()
                   ? std::make_optional<ScatteringRates>(H_, solved.solution, picked)
                   : std::nullopt),
        values_(values_of(solved.solution)) {
    for_each_variation(
        H_, solved.solution, [&](const Uncertain& coefficient, const Variation& varied) {
          values_.vary(coefficient, [&](double step) { return values_of(varied(step)); });
        });
  }

  [[nodiscard]] Sublevel sublevel(arma::uword n) const {
    const Label& label = H_.states.labels[picked_[n]];
    const double error = errors_[picked_[n]];
    Estimate energy = estimate(&SublevelValues::energy, n);
    energy.value += H_.energies[picked_[n]];
    Sublevel result{hyperfine_of(label), label.twice_m / 2.0, weight(n),
                    in_unit(energy, hertz_, error + H_.label_error),
                    in_unit(estimate(&SublevelValues::shift, n),
                            H_.fields.cause_a_shift() ? hertz_ : 0, error + H_.shift_error)};
    if (!rates_) return result;

    const double rounding = kMatrixRounding * values_.central().scattering_rate[n];
    const auto rate = [&](const Estimate& x) {
      return in_unit(x, to_double(per_second()), rounding + rates_->left_out_of(x.value));
    };
    result.scattering_rate = rate(estimate(&SublevelValues::scattering_rate, n));
    result.raman_rate = rate(estimate(&SublevelValues::raman_rate, n));
    if (with_branches_) result.raman_branches = branches(n, rate);
    const auto of_trap = [&](arma::vec TrapValues::*member) {
      return values_.estimate(
          [&](const SublevelValues& values) { return (values.trap.*member)[n]; });
    };
    if (trap_.exists()) trap_.describe(result, of_trap, trap_errors_[picked_[n]]);
    return result;
  }

 private:
  // The states |F m⟩ of the picked labels. A strong static field leaves only a part of each.
  [[nodiscard]] arma::mat label_vectors() const {
    arma::mat vectors(H_.energies.size(), picked_.size());
    for (arma::uword n = 0; n < picked_.size(); ++n) {
      const std::vector<Label>& basis = H_.states.basis->labels;
      vectors.col(n) =
          H_.states.vectors
              .row(std::ranges::find(basis, H_.states.labels[picked_[n]]) - basis.begin())
              .t();
    }
    return H_.kept_amplitudes.is_empty() ? vectors : H_.kept_amplitudes * vectors;
  }

  [[nodiscard]] SublevelValues values_of(const Solution& solution) const {
    const arma::cx_mat vectors = solution.states.vectors.cols(picked_);
    SublevelValues values{solution.energy_changes()(picked_), solution.states.shifts(picked_),
                          squared_moduli(arma::sum(labels_ % vectors)).t()};
    if (!rates_) return values;
    arma::mat rates = (*rates_)(solution);
    const auto [all, raman] = rates_->totals(rates);
    values.scattering_rate = all;
    values.raman_rate = raman;
    if (with_branches_) values.branches = std::move(rates);
    if (trap_.exists()) values.trap = trap_.values(solution, picked_);
    return values;
  }

  [[nodiscard]] Estimate estimate(arma::vec SublevelValues::*result, arma::uword n) const {
    return values_.estimate([&](const SublevelValues& values) { return (values.*result)[n]; });
  }

  [[nodiscard]] std::optional<double> hyperfine_of(const Label& label) const {
    return H_.states.basis->twice_I > 0 ? std::optional(label.twice_F / 2.0) : std::nullopt;
  }

  [[nodiscard]] Estimate weight(arma::uword n) const {
    Estimate weight = estimate(&SublevelValues::weight, n);
    weight.error =
        std::min(1.0, weight.error + error_of_weight(H_, solved_.solution, picked_[n],
                                                     labels_.col(n), errors_[picked_[n]]));
    if (weight.uncertainty)
      weight.uncertainty =
          std::min(kLargestUncertaintyOfWeight,
                   std::hypot(*weight.uncertainty, H_.doubt_of_weights.uncertainty()));
    return weight;
  }

  [[nodiscard]] std::vector<RamanBranch> branches(
      arma::uword n, const std::function<Estimate(const Estimate&)>& as_rate) const {
    std::vector<Label> finals = H_.states.labels;
    for (const Hamiltonian::Final& final : H_.finals)
      std::ranges::copy(final.states.labels, std::back_inserter(finals));
    std::map<Label, std::vector<arma::uword>> rows;
    for (arma::uword row = 0; row < finals.size(); ++row) {
      if (row != picked_[n] && values_.central().branches(row, n) != 0)
        rows[finals[row]].push_back(row);
    }

    std::vector<RamanBranch> all;
    for (const auto& [final, its_rows] : rows) {
      const Estimate rate =
          as_rate(values_.estimate([&, &each = its_rows](const SublevelValues& values) {
            return std::transform_reduce(each.begin(), each.end(), 0.0, std::plus(),
                                         [&](arma::uword row) { return values.branches(row, n); });
          }));
      if (rate.value > rate.error)
        all.push_back(
            {H_.level.system().label(final.level), hyperfine_of(final), final.twice_m / 2.0, rate});
    }
    std::ranges::stable_sort(all, std::greater{},
                             [](const RamanBranch& branch) { return branch.rate.value; });
    return all;
  }

  const SolvedSublevels& solved_;
  const Hamiltonian& H_;
  const arma::uvec& picked_;
  bool with_branches_;
  arma::mat labels_;
  arma::vec errors_ = errors_of_shifts(H_, solved_.solution);
  std::optional<ScatteringRates> rates_;
  Trap trap_{H_};
  arma::vec trap_errors_ = trap_.exists() ? trap_.errors(solved_.solution) : arma::vec();
  Varied<SublevelValues> values_;
  double hertz_ = to_double(hartree_in_hertz());
};

void add_sublevels(Sublevels& result, KeptLevel& level, const AppliedFields& fields,
                   const Choice& choice, const quantities::Reuse& reuse) {
  const SolvedSublevels solved(level, fields,
                               {.sublevels = choice.range, .is_scan = reuse.is_scan});
  const arma::uvec picked = choice.among(solved.H.states);
  for (const std::string& warning : solved.warnings(picked)) add_once(result.warnings, warning);
  Trap(solved.H).warn(result.warnings);
  result.digits = std::min(result.digits, solved.H.digits);
  result.resonances_below = solved.H.resonances;
  result.last_resonance = solved.last_resonance();
  const SublevelResults results(solved, picked, reuse.wants_lists);
  for (arma::uword n = 0; n < picked.size(); ++n) {
    if (result.sublevels.emplace_back(results.sublevel(n)).weight.error > kUndeterminedWeight)
      add_once(result.warnings,
               "some sublevels are degenerate within their errors, so their weights are not "
               "determined: a magnetic field would part them");
  }
}

Sublevels sublevels_in(KeptLevel& level, const AppliedFields& fields, Choice choice,
                       const quantities::Reuse& reuse) {
  Sublevels result{{}, kMostDigits};
  if (!Hamiltonian::is_solved_by_m(level, fields)) {
    add_sublevels(result, level, fields, choice, reuse);
    return result;
  }
  const RangeOfM all = choice.range;
  for (int twice_m = all.lowest; twice_m <= all.highest; twice_m += 2) {
    choice.range = {twice_m, twice_m};
    add_sublevels(result, level, fields, choice, reuse);
  }
  std::ranges::stable_sort(result.sublevels, {}, &Sublevel::hyperfine);
  return result;
}

}  // namespace

struct quantities::SublevelMemory : KeptLevel {
  using KeptLevel::KeptLevel;
};

Sublevels quantities::sublevels(const Case& input, const Reuse& reuse,
                                std::shared_ptr<SublevelMemory>& memory) {
  AppliedFields fields(input);
  const Light& light = fields.lights.front();
  if (fields.drive_two_photons)
    fail("the second beam needs a wavelength, omega or a detuning of its own");
  if (light.strength && !light.is_off_resonance && !input.detuning)
    fail("a laser needs a wavelength or omega");
  if (!light.strength && light.is_off_resonance)
    fail("a wavelength needs a laser intensity, or a power and a waist");

  const BlasTurn turn;
  if (memory && !memory->serves(input)) memory.reset();
  if (!memory) memory = std::make_shared<SublevelMemory>(input);

  const Choice choice(*memory, input);
  if (light.detuning || fields.lights.back().detuning)
    tune(fields, *memory, mean_energy(*memory, choice, fields, {choice.range}), {});
  Sublevels result = input.window ? stark_map(input, *memory, fields, choice)
                                  : sublevels_in(*memory, fields, choice, reuse);

  const Verdict verdict = accuracy_of(input).verdict(result.digits);
  result.converged = verdict.converged();
  if (!result.converged) result.warnings.insert(result.warnings.begin(), verdict.warning);
  for (const Light& each : fields.lights) {
    if (each.detuning) result.wavelengths[each.beam] = wavelength_of(each);
  }
  return result;
}

}  // namespace polmesh
