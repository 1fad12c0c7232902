#include "polmesh/response/refinement.hpp"

#include <algorithm>
#include <optional>

#include "polmesh/solver/bound_state.hpp"

namespace polmesh {
namespace {

constexpr int kCoarsestDigits = 8;  // below this the meshes are not yet converging steadily
constexpr int kFinestDigits = 60;
constexpr int kSpareDigits = 2;  // of the first mesh over the request
constexpr int kLeastStep = 3;    // between two meshes: at least two orders
constexpr int kMostRounds = 8;
constexpr int kMostDigitsInDouble = 13;

using Samples = RadialSums<Sampled>;

double epsilon(Precision precision) {
  if (precision == Precision::plain) return kEpsilon<double>;
  return precision == Precision::extended ? kEpsilon<Extended> : kEpsilon<Wide>;
}

template <class ErrorOf>
Sums with_errors(const Samples& fine, const Samples& coarse, const ErrorOf& error_of) {
  const auto bound = [&](const Sampled& a, const Sampled& b) {
    return Bounded{a.value, error_of(a, b)};
  };
  Sums sums{bound(fine.energy, coarse.energy), {}, fine.resonances, fine.radius, fine.least_gap};
  sums.channels.reserve(fine.channels.size());
  for (std::size_t c = 0; c < fine.channels.size(); ++c) {
    const auto& a = fine.channels[c];
    const auto& b = coarse.channels[c];
    sums.channels.push_back({bound(a.absorption, b.absorption), bound(a.emission, b.emission), {}});
    for (std::size_t k = 0; k < a.excluded.size(); ++k) {
      sums.channels[c].excluded.push_back({bound(a.excluded[k].energy, b.excluded[k].energy),
                                           bound(a.excluded[k].strength, b.excluded[k].strength)});
    }
  }
  return sums;
}

// First order in the potential's uncertainty is doubled, to cover the second while it is small.
double data_error(const Sampled& fine, const Sampled& coarse) {
  return 2 * std::max(fine.data, coarse.data);
}

class Refinement {
 public:
  Refinement(const Sampler& sample, int digits, const Goal& goal)
      : sample_(sample),
        goal_(goal),
        mesh_digits_(std::max(digits + kSpareDigits, kCoarsestDigits)) {}

  // Returns false if a higher precision could do better.
  bool run(Precision precision) {
    Samples coarse = sample_(precision, mesh_digits_);
    int step = kLeastStep;
    for (int round = 0; round < kMostRounds && mesh_digits_ + step <= kFinestDigits; ++round) {
      Samples fine = sample_(precision, mesh_digits_ + step);
      // Two meshes can agree by chance. So the error is never less than what the finer one aimed
      // at, times the sum's condition number, which its rounding error measures.
      const double aim = 2 * std::pow(10.0, -(mesh_digits_ + step)) / epsilon(precision);
      const double missing =
          keep_if_best(with_errors(fine, coarse, [&](const Sampled& a, const Sampled& b) {
            return std::abs(to_double(a.value - b.value)) + (1 + aim) * a.rounding +
                   data_error(a, b);
          }));
      if (missing <= 1) return true;

      const double by_data = goal_(with_errors(fine, coarse, data_error));
      if (by_data > 1 && missing <= 2 * by_data) return true;
      // The two meshes' rounding also enters their difference, so it can cost up to three times its
      // bound. It rarely does, and a second mesh is cheaper than a higher precision.
      const double margin = round == 0 ? 1.5 : 4;
      const double by_rounding =
          goal_(with_errors(fine, coarse, [&](const Sampled& a, const Sampled& /*b*/) {
            return margin * a.rounding;
          }));
      if (by_rounding > std::max(1.0, by_data)) return false;

      // The finer mesh is likely to do, which the next one will show. If it is far off, jump.
      mesh_digits_ += step;
      step = kLeastStep + static_cast<int>(std::clamp(std::log10(missing) - step, 0.0, 8.0));
      coarse = std::move(fine);
    }
    return true;
  }

  std::optional<Sums>& best() { return best_; }

 private:
  double keep_if_best(Sums sums) {
    const double missing = goal_(sums);
    if (!best_ || missing < best_missing_) {
      best_ = std::move(sums);
      best_missing_ = missing;
    }
    return missing;
  }

  const Sampler& sample_;
  const Goal& goal_;
  int mesh_digits_;
  std::optional<Sums> best_;
  double best_missing_ = HUGE_VAL;
};

}  // namespace

Sums refine(const Sampler& sample, int digits, const Goal& goal) {
  Refinement refinement(sample, digits, goal);
  for (const Precision precision : {Precision::plain, Precision::extended, Precision::wide}) {
    if (precision == Precision::plain && digits > kMostDigitsInDouble) continue;
    try {
      if (refinement.run(precision)) break;
    } catch (const Stalled&) {
      if (precision == Precision::wide && !refinement.best()) throw;
    }
  }
  return std::move(refinement.best()).value();
}

}  // namespace polmesh
