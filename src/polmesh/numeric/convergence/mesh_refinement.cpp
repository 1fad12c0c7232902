#include "polmesh/numeric/convergence/mesh_refinement.hpp"

#include <algorithm>
#include <utility>

#include "polmesh/numeric/convergence/refine.hpp"
#include "polmesh/numeric/fail.hpp"

namespace polmesh {
namespace {

using AnySample = std::shared_ptr<void>;
using AnySampler = std::function<AnySample(Precision, int)>;
using AnyGoal = std::function<double(const MeshPair<void>&)>;

constexpr int kCoarsestDigits = 8;  // below this the meshes are not yet converging steadily
constexpr int kFinestDigits = 60;   // about what the widest precision holds
constexpr int kSpareDigits = 2;     // of the first mesh over the request
constexpr double kLongestJump = 8;  // in digits, beside the least step
constexpr int kMostRounds = 8;
// A round that leaves more than this fraction of the error has gained nothing.
constexpr double kStalledShare = 0.99;
constexpr int kMostDigitsInDouble = 13;
// A mesh that aims at less than so many ε may already be short of precision.
constexpr double kTightAim = 1e5;
// The two meshes' rounding also enters their difference, so it can cost up to three times its
// bound. It rarely does, and a second mesh is cheaper than a higher precision.
constexpr double kFirstMargin = 1.5;
constexpr double kLaterMargin = 4;
constexpr double kUsualSlack = 100;  // of a rounding bound over the true rounding
// An inherent error is of first order. It is doubled, to cover the second order while that is
// small.
constexpr ErrorWeights kInherentAlone{.inherent = 2};

double epsilon(Precision precision) {
  if (precision == Precision::plain) return kEpsilon<double>;
  return precision == Precision::extended ? kEpsilon<Extended> : kEpsilon<Wide>;
}

double distance_between(const Sampled& a, const Sampled& b) {
  // Close leading parts subtract exactly. Above this rounding, the third parts do not matter.
  constexpr double kTwoPartsWillDo = 1e-30;
  if (a.rounding >= kTwoPartsWillDo * magnitude(a.value))
    return std::abs((a.value.x[0] - b.value.x[0]) + (a.value.x[1] - b.value.x[1]));
  return magnitude(a.value - b.value);
}

class Refinement {
 public:
  Refinement(const AnySampler& sample, const FirstMeshes& first, const AnyGoal& goal)
      : sample_(sample),
        goal_(goal),
        first_step_(first.step),
        mesh_digits_(std::max(first.digits + kSpareDigits, kCoarsestDigits)) {}

  // Returns false if a higher precision could do better.
  bool run(Precision precision) {
    const bool is_inherited = inherited_ != nullptr;
    AnySample coarse =
        is_inherited ? std::exchange(inherited_, {}) : sample_(precision, mesh_digits_);
    const bool is_tight = power(10.0, -mesh_digits_) < kTightAim * epsilon(precision);
    if (is_tight && !is_inherited && precision != Precision::wide &&
        is_short_of_precision(coarse, coarse, kFirstMargin))
      return false;
    int step = first_step_;
    AnySample fine;
    const auto next_pair = [&](const Round& round) {
      if (round.index > 0) {
        // The finer mesh is likely to do, which the next one will show. If it is far off, jump.
        mesh_digits_ += step;
        const double jump = std::clamp(std::log10(round.last_excess) - step, 0.0, kLongestJump);
        step = std::min(kLeastStep + static_cast<int>(jump), kFinestDigits - mesh_digits_);
        coarse = fine;
      }
      fine = sample_(precision, mesh_digits_ + step);
      // Two meshes can agree by chance. So the error is never less than what the finer one aimed
      // at, times the number's condition number, which its rounding error measures.
      const double aim = 2 * std::pow(10.0, -(mesh_digits_ + step)) / epsilon(precision);
      return MeshPair<void>{fine, coarse, {1, 1 + aim, kInherentAlone.inherent}};
    };
    bool lacks_precision = false;
    double last_excess = HUGE_VAL;
    const auto is_final = [&](const MeshPair<void>& /*pair*/, double excess) {
      const double margin = last_excess == HUGE_VAL ? kFirstMargin : kLaterMargin;
      const double by_inherent = goal_({fine, coarse, kInherentAlone});
      const bool has_stalled = excess > kStalledShare * std::exchange(last_excess, excess);
      if ((by_inherent > 1 || has_stalled) && excess <= 2 * by_inherent) return true;
      lacks_precision = is_short_of_precision(fine, coarse, margin);
      return lacks_precision || mesh_digits_ + step + kLeastStep > kFinestDigits;
    };
    refine(
        kMostRounds, next_pair, [&](const MeshPair<void>& pair) { return keep_if_best(pair); },
        is_final);
    return !lacks_precision;
  }

  [[nodiscard]] const MeshPair<void>& best() const { return best_; }
  [[nodiscard]] bool is_met() const { return least_excess_ <= 1; }

 private:
  // If so, the coarser mesh may still be good enough to check the next precision's finer one.
  bool is_short_of_precision(const AnySample& fine, const AnySample& coarse, double margin) {
    const double by_rounding = goal_({fine, coarse, {.rounding = margin}});
    if (by_rounding <= 1 || by_rounding <= 2 * goal_({fine, coarse, kInherentAlone})) return false;
    if (by_rounding < kUsualSlack) inherited_ = coarse;
    return true;
  }

  double keep_if_best(MeshPair<void> pair) {
    const double excess = goal_(pair);
    if (!best_.fine || excess < least_excess_) {
      best_ = std::move(pair);
      least_excess_ = excess;
    }
    return excess;
  }

  const AnySampler& sample_;
  const AnyGoal& goal_;
  int first_step_;
  int mesh_digits_;
  AnySample inherited_;
  MeshPair<void> best_{};
  double least_excess_ = HUGE_VAL;
};

}  // namespace

Bounded ErrorWeights::operator()(const Sampled& fine, const Sampled& coarse) const {
  return {fine.value, distance * distance_between(fine, coarse) + rounding * fine.rounding +
                          inherent * std::max(fine.inherent, coarse.inherent)};
}

std::optional<MeshPair<void>> refine_any(const AnySampler& sample, const FirstMeshes& first,
                                         const AnyGoal& goal, std::optional<Precision> only) {
  Refinement refinement(sample, first, goal);
  for (const Precision precision : {Precision::plain, Precision::extended, Precision::wide}) {
    if (only ? precision != only
             : precision == Precision::plain && first.digits > kMostDigitsInDouble)
      continue;
    try {
      if (refinement.run(precision)) break;
    } catch (const Stalled&) {
      if (precision == Precision::wide && !refinement.best().fine) throw;
    }
  }
  if (only && !refinement.is_met()) return std::nullopt;
  return refinement.best();
}

}  // namespace polmesh
