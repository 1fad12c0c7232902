// A potential given at points. r V(r), which is smooth even at a nucleus, is interpolated by the
// polynomial through the nearest eight. Past the last point V continues as a + b/r.
#include <algorithm>
#include <limits>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/potential_shape.hpp"

namespace polmesh {
namespace {

constexpr int kStencil = 8;

class Table final : public GivenShape {
 public:
  explicit Table(std::vector<PotentialPoint> points) {
    std::ranges::sort(points, {}, [](const PotentialPoint& point) { return point.r.value(); });
    if (!points.empty() && points[0].r.value() < 0) fail("r = {} is negative", points[0].r.text());
    std::erase_if(points, [](const PotentialPoint& point) { return point.r.value() == 0; });
    if (std::ssize(points) < kStencil) {
      fail("a potential table needs at least {} points with r > 0", kStencil);
    }
    // Writers drop trailing zeros, so one entry says little of the precision. The column as a
    // whole shows a fixed number of significant digits or of decimals, and the coarser one counts.
    int most_digits = 0;
    int finest_place = std::numeric_limits<int>::max();
    for (const auto& [r, V] : points) {
      most_digits = std::max(most_digits, V.significant_digits());
      finest_place = std::min(finest_place, V.last_place());
    }
    for (const auto& [r, V] : points) {
      if (!r_.empty() && r.value() == r_.back()) fail("r = {} stands twice", r.text());
      const int own_place =
          V.value() == 0 ? finest_place : V.last_place() + V.significant_digits() - most_digits;
      const double rounding = std::pow(10.0, std::max(own_place, finest_place)) / 2;
      r_.push_back(r.value());
      rV_.push_back(r.value() * V.value());
      rounding_.push_back(r.value() * (rounding + 4 * kEpsilon<double> * std::abs(V.value())));
    }
    const std::size_t last = r_.size() - 1;
    limit_ = (rV_[last] - rV_[last - 1]) / (r_[last] - r_[last - 1]);
  }

  [[nodiscard]] PotentialTraits traits(const Wide& /*Z*/) const override {
    const Interpolated origin = interpolate(0, kStencil);
    return {.kind = PotentialKind::given,
            .origin_charge = std::abs(origin.value) > error_of_rV(0) ? -origin.value : 0.0,
            .threshold = limit_,
            .inner_scale = 0.05,
            .rises = false,
            .edges = {r_.back()}};
  }

  using GivenShape::at;
  [[nodiscard]] double at(double /*Z*/, double r) const override {
    if (r > r_.back()) return (rV_.back() + limit_ * (r - r_.back())) / r;
    return interpolate(r, kStencil).value / r;
  }

  [[nodiscard]] double uncertainty(double Z, double r) const override {
    if (r <= r_.back()) return error_of_rV(r) / r;
    // Nothing is known out here, so all of the continuation's change is in doubt, and as much
    // again for a potential that goes on changing at the same rate.
    const double change = std::abs(at(Z, r) - rV_.back() / r_.back());
    return change * (1 + r / r_.back()) + rounding_.back() / r_.back();
  }

 private:
  struct Interpolated {
    double value = 0;
    double rounding = 0;
  };

  [[nodiscard]] Interpolated interpolate(double r, int count) const {
    const auto above = std::ranges::lower_bound(r_, r) - r_.begin();
    const auto first = std::clamp<std::ptrdiff_t>(above - count / 2, 0, std::ssize(r_) - count);
    Interpolated result;
    for (auto i = first; i < first + count; ++i) {
      double weight = 1;
      for (auto k = first; k < first + count; ++k) {
        if (k != i) weight *= (r - r_[k]) / (r_[i] - r_[k]);
      }
      result.value += weight * rV_[i];
      result.rounding += std::abs(weight) * rounding_[i];
    }
    return result;
  }

  // The data's rounding, and the distance to the interpolants of the two next lower orders.
  [[nodiscard]] double error_of_rV(double r) const {
    const Interpolated best = interpolate(r, kStencil);
    return best.rounding + 2 * std::abs(best.value - interpolate(r, kStencil - 1).value) +
           2 * std::abs(best.value - interpolate(r, kStencil - 2).value);
  }

  std::vector<double> r_;
  std::vector<double> rV_;
  std::vector<double> rounding_;
  double limit_ = 0;
};

}  // namespace

std::shared_ptr<const PotentialShape> tabulated_shape(std::vector<PotentialPoint> points) {
  return std::make_shared<Table>(std::move(points));
}

}  // namespace polmesh
