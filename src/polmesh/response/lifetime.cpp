#include <algorithm>
#include <span>
#include <utility>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/response/decays/decay.hpp"
#include "polmesh/response/decays/thermal_excitation.hpp"
#include "polmesh/response/decays/thermal_ionization.hpp"
#include "polmesh/response/quantities.hpp"

namespace polmesh {
namespace {

// All weak branches together may have an error of this fraction of the lifetime's last digit, or of
// the second fraction of what a Rydberg state's uncertainty makes negligible.
constexpr double kFractionForWeakBranches = 0.01;
constexpr double kFractionOfNegligibleRate = 0.4;
// A two-photon rate goes as ω⁷. Across a gap below this fraction of the binding it is negligible.
constexpr double kLeastTwoPhotonGap = 0.01;
constexpr double kLeastWeakening = 0.9;  // This keeps the series over the ranks convergent.
// A level of another symmetry may lie this much further down than the one next to it in energy.
constexpr double kNextLevel = 1.3;

// The strongest first, and without those that are zero within their error.
std::vector<Branch> branches_of(std::vector<Decayed> decays, const Uncertain& total) {
  std::ranges::stable_sort(decays, std::greater{},
                           [](const Decayed& decayed) { return decayed.rate.value(); });
  std::vector<Branch> branches;
  const Uncertain whole{total.number, compacted(total.shares)};
  for (const Decayed& decayed : decays) {
    const Uncertain& rate = decayed.rate;
    if (rate.number.magnitude() > rate.number.error)
      branches.push_back({decayed.transition.final, decayed.transition.kind, rate.estimate(),
                          (rate / whole).estimate()});
  }
  return branches;
}

class Branches {
 public:
  Branches(const SystemPointer& system, const Level& level)
      : system_(*system), decay_(system, level), accuracy_(system->accuracy()) {}

  const Uncertain& total_rate() {
    add_rank(1);
    // E1 inside one shell is too slow to count as a way out.
    is_metastable_ = std::ranges::all_of(found_, [&](const Decayed& decayed) {
      return system_.share_shell(system_.level(decayed.transition.final), decay_.initial());
    });
    if (is_metastable_) {
      add_two_photons();
      add_hyperfine_quenching();
    }
    for (int rank = 2; rank <= kLargestMultipole + 1 && has_more_ranks_; ++rank) {
      if (!is_metastable_ && higher_ranks() < allowed_error()) break;
      add_rank(rank);
    }
    if (has_more_ranks_) total_.number.error += higher_ranks();
    return total_;
  }

  TotalDecay total() {
    total_rate();
    return {total_, found_, by_two_photons_.has_value()};
  }

  Lifetime sum() {
    total_rate();
    const std::string own = system_.name(decay_.initial());
    if (by_two_photons_)
      fail("{} decays to {} by two photons, which polmesh gives for one active electron only", own,
           system_.name(*by_two_photons_));
    if (found_.empty())
      fail("{} has no lower level to decay to{}", own,
           decay_.initial().twice_J() == 0 && system_.multiplet(decay_.initial()).size() > 1
               ? " by one photon: in a magnetic field, polmesh line gives the rate"
               : "");
    Lifetime summed = result();
    summed.left_out = has_two_photons_ ? "two-photon decays other than 2E1" : "two-photon decays";
    if (decay_.input().blackbody) {
      add_thermal_light(summed);
    } else {
      summed.left_out += ", and thermal radiation";
    }
    return summed;
  }

 private:
  [[nodiscard]] double binding() const { return std::abs(system_.energy(decay_.initial())); }
  [[nodiscard]] bool is_rydberg() const { return system_.is_rydberg(decay_.initial()); }
  [[nodiscard]] double allowed_error() const {
    if (accuracy_.yields_to_basis) return kFractionOfNegligibleRate * total_.number.error;
    return std::max(
        kFractionForWeakBranches * power(0.1, accuracy_.digits) * total_.value(),
        is_rydberg() ? kFractionOfNegligibleRate * accuracy_.negligible_error(total_) : 0);
  }

  // A rank is weaker than the one before by up to 2 (v/c)², for the speed v in the lower level.
  [[nodiscard]] double weakening_at(double omega) const {
    return 4 * (omega + binding()) / square(decay_.input().c.value());
  }

  // A geometric series from the last two ranks, since one may be empty or weak by chance.
  [[nodiscard]] double higher_ranks() const {
    return std::max(last_rate_, weakening_ * rate_before_) * weakening_ / (1 - weakening_);
  }

  void add(const LevelPair& pair, Decayed decayed) {
    total_ += decayed.rate;
    for (const std::string& warning : decayed.transition.warnings) add_once(warnings_, warning);
    for (const std::string& warning : decay_.warnings_of(pair)) add_once(warnings_, warning);
    found_.push_back(std::move(decayed));
  }

  void add_rank(int rank) {
    std::vector<Way> ways;
    for (const Multipole multipole : {Multipole{rank, false}, Multipole{rank - 1, true}}) {
      if (multipole.order >= 1 && multipole.order <= kLargestMultipole)
        std::ranges::move(decay_.ways_by(multipole), std::back_inserter(ways));
    }
    // The deepest level first: it is likely to set the scale for all others.
    std::ranges::stable_sort(ways, std::greater{}, &Way::omega);
    // Past the state's own j, a higher rank needs a lower level of a higher j still.
    has_more_ranks_ = !ways.empty() || 2 * rank <= decay_.initial().twice_J() + 4;
    const double expected = last_rate_ > 0 ? std::min(1.0, higher_ranks() / total_.value()) : 1;
    const int weak_digits = std::max(
        2, accuracy_.digits + 1 +
               static_cast<int>(std::log10(expected + std::numeric_limits<double>::min())));
    const std::size_t first = found_.size();
    if (is_rydberg() && accuracy_.allows_short_cuts) {
      add_deepest(ways, weak_digits);
    } else {
      add_together(ways, weak_digits, allowed_error());
    }
    rate_before_ = std::exchange(last_rate_, 0.0);
    for (std::size_t i = first; i < found_.size(); ++i) last_rate_ += found_[i].rate.value();
    if (!ways.empty())
      weakening_ =
          std::clamp(weakening_at(ways.front().omega), rank <= 3 ? weakening_ : 0, kLeastWeakening);
  }

  // A short cut for the many levels below a Rydberg state. The rates of a higher rank to all but
  // the deepest of them go into the error. The ranks before bound them, unless those are weak by
  // chance, and then the deepest levels of the same rank do.
  void add_deepest(const std::vector<Way>& ways, int weak_digits) {
    const auto bound_below = [&](const Way& way) {
      const double omega = kNextLevel * way.omega;
      double rate = 0;
      for (const Decayed& known : found_)
        rate += known.omega.value() <= omega ? known.rate.value() : 0;
      return weakening_at(omega) * rate;
    };
    const double allowed = allowed_error();
    const auto first_weak = std::ranges::find_if(ways, [&](const Way& way) {
      const double bound = bound_below(way);
      return bound > 0 && bound < allowed / 2;
    });
    const std::span<const Way> weak(first_weak, ways.end());
    const double by_ranks = weak.empty() ? 0 : bound_below(weak.front());
    const std::size_t first = found_.size();
    add_together({ways.begin(), first_weak}, weak_digits, allowed / 4);
    const double by_series = rest_of_series(std::span(found_).subspan(first), weak);
    if (by_series > allowed) return add_together(weak, weak_digits, allowed / 4);
    total_.number.error += std::max(by_ranks, by_series);
  }

  // Along a series the rates fall as 1/ν³, from the last level that was solved for.
  [[nodiscard]] double rest_of_series(std::span<const Decayed> solved,
                                      std::span<const Way> rest) const {
    double rate = 0;
    for (const Way& way : rest) {
      const auto last = std::find_if(solved.rbegin(), solved.rend(), [&](const Decayed& known) {
        return system_.level(known.transition.final).symmetry == way.lower.symmetry &&
               known.transition.kind == way.multipole.name();
      });
      if (last == solved.rend()) continue;
      rate += last->rate.value() *
              std::pow((way.omega + binding()) / (last->omega.value() + binding()), 1.5);
    }
    return rate;
  }

  // Only the first and strongest rank has an uncertainty that says anything of the total's.
  void add_together(std::span<const Way> ways, int digits, double tolerance) {
    Accuracy accuracy = accuracy_.with_digits(digits).with_tolerance(tolerance);
    accuracy.yields_to_uncertainty &= found_.empty() && is_rydberg();
    std::vector<Decayed> decays = one_photon(decay_, ways, accuracy);
    for (std::size_t i = 0; i < ways.size(); ++i) add(ways[i], std::move(decays[i]));
  }

  void add_two_photons() {
    has_two_photons_ = system_.knows_all_levels();
    for (const Symmetry& symmetry : system_.reached_in_two_steps(decay_.initial().symmetry)) {
      for (const LevelPair& pair : decay_.pairs_with(symmetry)) {
        if (pair.omega <= kLeastTwoPhotonGap * binding()) continue;
        if (!has_two_photons_) {
          // Two photons only lead where no single one can, as between two levels of J = 0.
          if (pair.upper.twice_J() + pair.lower.twice_J() == 0) by_two_photons_ = pair.lower;
        } else if (!cascade_level(decay_, pair)) {
          add(pair, two_photon(decay_, pair, {}, accuracy_.finer_by(1)));
        }
      }
    }
  }

  void add_hyperfine_quenching() {
    std::set<Symmetry> symmetries;
    for (const Level& level : system_.multiplet(decay_.initial()))
      std::ranges::copy(system_.reached(level.symmetry, {1}),
                        std::inserter(symmetries, symmetries.end()));
    for (const Symmetry& symmetry : symmetries) {
      for (const LevelPair& pair : decay_.pairs_with(symmetry)) {
        if (is_opened_by_nucleus(system_, pair)) add(pair, opened_by_nucleus(decay_, pair));
      }
    }
  }

  Lifetime result() {
    Lifetime result{(Uncertain{{1.0}} / total_).estimate(), branches_of(found_, total_)};
    const Verdict verdict = accuracy_.verdict({result.lifetime}, "the lifetime");
    result.converged = verdict.converged();
    if (!result.converged) result.warnings.push_back(verdict.warning);
    result.warnings.insert(result.warnings.end(), warnings_.begin(), warnings_.end());
    return result;
  }

  // The light adds A n̄ to each decay by one photon, and drives the state up and into the continuum.
  void add_thermal_light(Lifetime& result) {
    const ThermalLight light(decay_.input().blackbody.value());
    result.effective_lifetime = result.lifetime;
    result.blackbody_ionization_rate = Estimate{};
    if (light.kT() == 0.0) return;

    Uncertain all = total_;
    std::vector<Decayed> down;
    double next_rank = 0;  // a bound on what the light adds to it
    for (const Decayed& decayed : found_) {
      if (decayed.omega.value() == 0) continue;
      down.push_back({decayed.transition, decayed.rate * light.occupation(decayed.omega)});
      all += down.back().rate;
      next_rank += weakening_at(kNextLevel * decayed.omega.value()) * down.back().rate.value();
    }
    // The decays that were too weak to be solved for gain no more than the others do.
    all.number.error += std::min(next_rank, total_.number.error * all.value() / total_.value());
    const double tolerance =
        std::max(kFractionForWeakBranches * power(0.1, accuracy_.digits) * all.value(),
                 accuracy_.negligible_error(all) / 4);
    const Excitation up = thermal_excitation(decay_, light, tolerance);
    const Uncertain ionization = thermal_ionization_rate(decay_, light, tolerance);
    all += up.total + ionization;

    result.effective_lifetime = (Uncertain{{1.0}} / all).estimate();
    result.blackbody_ionization_rate = ionization.estimate();
    result.stimulated_down = branches_of(std::move(down), all);
    result.stimulated_up = branches_of(up.nearest, all);
    const Verdict verdict =
        accuracy_.verdict({result.effective_lifetime}, "the effective lifetime");
    if (verdict.converged() || !result.converged) return;
    result.converged = false;
    result.warnings.insert(result.warnings.begin(), verdict.warning + " in the effective lifetime");
  }

  const System& system_;
  Decay decay_;
  Accuracy accuracy_;
  std::vector<Decayed> found_;
  Uncertain total_;
  double weakening_ = 0;  // a bound on the ratio of one rank's rate to that of the rank before
  double last_rate_ = 0;
  double rate_before_ = 0;
  bool has_more_ranks_ = true;
  bool is_metastable_ = false;
  bool has_two_photons_ = false;  // The sum holds 2E1.
  std::optional<Level> by_two_photons_;
  std::vector<std::string> warnings_;
};

}  // namespace

TotalDecay total_decay(const SystemPointer& system, const Level& level) {
  return Branches(system, level).total();
}

Lifetime quantities::lifetime(const Case& input) {
  const SystemPointer system = System::of(input);
  return Branches(system, system->valence_level()).sum();
}

}  // namespace polmesh
