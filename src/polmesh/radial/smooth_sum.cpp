#include "polmesh/radial/smooth_sum.hpp"

#include <numbers>

namespace polmesh {
namespace {

constexpr std::size_t kPoints = 14;
// Interpolation magnifies the errors of n Chebyshev points by at most 1 + (2/π) ln n.
constexpr double kLebesgueConstant = 2.7;
// With no pole within this fraction of the range's width, each Chebyshev coefficient is 2.6 times
// smaller than the last, so that two of them bound all the rest.
constexpr double kClearance = 0.25;

// Chebyshev's polynomial of this degree, at one of the points.
double chebyshev(std::size_t degree, std::size_t point) {
  return std::cos(std::numbers::pi * static_cast<double>(degree * (2 * point + 1)) / (2 * kPoints));
}

// Zero, with the errors of the polynomial through one part of the sums.
template <class Part>
Sampled errors_of(const std::vector<SampledSum>& sums, const Part& part) {
  Sampled errors;
  std::array<double, 2> last_coefficients{};
  for (std::size_t i = 0; i < kPoints; ++i) {
    const auto [value, rounding, inherent] = std::invoke(part, sums[i]);
    errors.rounding = std::max(errors.rounding, kLebesgueConstant * rounding);
    errors.inherent =
        std::max(errors.inherent,
                 kLebesgueConstant * (inherent + kPoints * kEpsilon<double> * magnitude(value)));
    for (const std::size_t k : {0, 1})
      last_coefficients.at(k) += 2.0 / kPoints * to_double(value) * chebyshev(kPoints - 1 - k, i);
  }
  errors.inherent += std::abs(last_coefficients[0]) + std::abs(last_coefficients[1]);
  return errors;
}

Sampled imaginary_part(const SampledSum& sum) { return sum.imaginary.value_or(Sampled{}); }

}  // namespace

SmoothSum::SmoothSum(const Window& shifts, const std::function<SampledSum(double shift)>& solve)
    : shifts_(shifts) {
  for (std::size_t i = 0; i < kPoints; ++i)
    sums_.push_back(solve(std::lerp(shifts.low, shifts.high, (1 + chebyshev(1, i)) / 2)));
  worst_ = sums_.front();
  worst_.real = errors_of(sums_, &SampledSum::real);
  if (worst_.imaginary) worst_.imaginary = errors_of(sums_, imaginary_part);
  for (const SampledSum& sum : sums_) {
    has_pole_ = has_pole_ || sum.imaginary.has_value() != worst_.imaginary.has_value();
    worst_.nearest_gap = std::min(worst_.nearest_gap, sum.nearest_gap);
  }
  // Levels are counted, since a weak pole may show in no value.
  const double clearance = kClearance * (shifts.high - shifts.low);
  if (!worst_.imaginary && !has_pole_)
    has_pole_ =
        solve(shifts.low - clearance).levels_below != solve(shifts.high + clearance).levels_below;
}

std::optional<SampledSum> SmoothSum::at(double shift) const {
  if (has_pole_) return std::nullopt;
  static const LagrangeBasis basis = [] {
    NodeArray<double> points;
    for (std::size_t i = 0; i < kPoints; ++i) points.push_back(chebyshev(1, i));
    return LagrangeBasis(points);
  }();
  const NodeArray<double> weights =
      basis.at(2 * (shift - shifts_.low) / (shifts_.high - shifts_.low) - 1);
  const auto interpolated = [&](const auto& part) {
    double value = 0;
    for (std::size_t i = 0; i < kPoints; ++i) value += weights[i] * std::invoke(part, sums_[i]);
    return value;
  };
  SampledSum sum = worst_;
  sum.real.value = interpolated([](const SampledSum& x) { return to_double(x.real.value); });
  if (sum.imaginary)
    sum.imaginary->value =
        interpolated([](const SampledSum& x) { return to_double(imaginary_part(x).value); });
  sum.screening_change = {interpolated([](const SampledSum& x) { return x.screening_change.re; }),
                          interpolated([](const SampledSum& x) { return x.screening_change.im; })};
  sum.slope = interpolated(&SampledSum::slope);
  sum.free_part = interpolated(&SampledSum::free_part);
  return sum;
}

}  // namespace polmesh
