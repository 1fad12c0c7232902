#include "polmesh/physics/potential_scan.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/precision.hpp"

namespace polmesh {
namespace {

// The scan starts off any round number, so that a kink rarely falls on the end of a piece.
constexpr double kFirstRadius = 1.0137e-6;
constexpr double kSampleStep = 1.0002;
constexpr double kPieceStep = 1.21;
constexpr double kSmooth = 1e-11;
constexpr double kNoiseMargin = 30;
constexpr int kNarrowestFeature = 12;  // halvings; what needs more is a break
constexpr std::size_t kMostEdges = 2000;

// The polynomial through a function's values at the Chebyshev points of [a, b].
class ChebyshevFit {
 public:
  ChebyshevFit(const std::function<double(double)>& f, double a, double b) {
    for (int k = 0; k <= kDegree; ++k) {
      const double x = std::cos(std::numbers::pi * k / kDegree);
      nodes_[k] = (a + b) / 2 + (b - a) / 2 * x;
      values_[k] = f(nodes_[k]);
      last_ += weight(k) * values_[k] / kDegree;
      next_to_last_ += 2 * x * weight(k) * values_[k] / kDegree;
    }
  }

  // How far the function is from a polynomial of degree 10: its next two coefficients.
  [[nodiscard]] double roughness() const { return std::abs(last_) + std::abs(next_to_last_); }

  [[nodiscard]] double at(double r) const {
    double numerator = 0;
    double denominator = 0;
    for (int k = 0; k <= kDegree; ++k) {
      const double term = weight(k) / (r - nodes_[k]);
      numerator += term * values_[k];
      denominator += term;
    }
    return numerator / denominator;
  }

 private:
  static constexpr int kDegree = 12;
  static double weight(int k) { return (k % 2 == 0 ? 1 : -1) * (k % kDegree == 0 ? 0.5 : 1.0); }

  std::array<double, kDegree + 1> nodes_{};
  std::array<double, kDegree + 1> values_{};
  double last_ = 0;
  double next_to_last_ = 0;
};

class Scanner {
 public:
  explicit Scanner(const ScannedPotential& potential) : potential_(potential) {
    for (double r = kFirstRadius; r < potential.last_radius; r *= kSampleStep)
      samples_.push_back({r, potential.charge(r)});
  }

  std::vector<double> edges() {
    for (double a = kFirstRadius; a < potential_.last_radius; a *= kPieceStep) {
      const double b = std::min(a * kPieceStep, potential_.last_radius);
      size_ = size_near(a);
      // Near the origin the density falls as r², and the cancellation in a formula grows.
      const double lightness = std::max(1.0, square(0.1 / (a * std::max(size_, 1.0))));
      tolerance_ = kSmooth * size_ * lightness + kNoiseMargin * usual_noise(a, b);
      search(a, b, 0);
    }
    return std::move(edges_);
  }

  [[nodiscard]] std::vector<double> wells() const {
    std::vector<double> found;
    double lowest = HUGE_VAL;
    for (std::size_t i = samples_.size(); i-- > 1;) {
      if (!(samples_[i].V() < lowest)) continue;
      lowest = samples_[i].V();
      if (samples_[i - 1].V() >= lowest) found.push_back(samples_[i].r);
    }
    return found;
  }

 private:
  struct Sample {
    double r;
    double charge;
    [[nodiscard]] double V() const { return -charge / r; }
  };

  [[nodiscard]] double size_near(double r) const {
    const auto size = [&](double at) { return std::abs(potential_.charge(at)); };
    return std::max({size(r), size(r * kPieceStep), size(1e-4), std::min(r, 1.0) * size(1), 1e-3});
  }

  // The median: a feature that a table barely resolves looks like noise, and must still get edges.
  [[nodiscard]] double usual_noise(double a, double b) const {
    if (!potential_.noise) return 0;
    std::array<double, 15> noise{};
    for (int i = 0; i < std::ssize(noise); ++i)
      noise[i] = potential_.noise(std::lerp(a, b, (i + 0.5) / noise.size()));
    std::ranges::sort(noise);
    return noise[noise.size() / 2];
  }

  [[nodiscard]] bool is_rough(double a, double b) const {
    if (potential_.spacing && b - a < potential_.spacing((a + b) / 2)) return false;
    const ChebyshevFit fit(potential_.charge, a, b);
    if (fit.roughness() > tolerance_) return true;

    // A narrow feature may lie between the points of the fit.
    const auto first = std::ranges::upper_bound(samples_, a, {}, &Sample::r);
    const auto last = std::ranges::lower_bound(first, samples_.end(), b, {}, &Sample::r);
    return std::any_of(first, last, [&](const Sample& sample) {
      return std::abs(sample.charge - fit.at(sample.r)) > 10 * tolerance_;
    });
  }

  void search(double a, double b, int depth) {
    if (!is_rough(a, b)) return;
    if (edges_.size() > kMostEdges) {
      fail("near r = {:.2g} the potential varies too fast for any mesh, or is noisy", a);
    }
    const double middle = (a + b) / 2;
    if (const double at = potential_.noise ? 0 : locate_break(a, b); at > 0) {
      edges_.push_back(at);
      if (depth < kNarrowestFeature) {
        search(a, at * (1 - 1e-7), depth + 1);
        search(at * (1 + 1e-7), b, depth + 1);
      }
    } else if (depth < kNarrowestFeature) {
      edges_.insert(edges_.end(), {a, middle, b});
      search(a, middle, depth + 1);
      search(middle, b, depth + 1);
    }
  }

  // Closes in on the roughest point. Roughness falls by 2^11 a halving where the charge is smooth,
  // and by 2^k at a jump of its k-th derivative. Returns 0 if there is no break.
  [[nodiscard]] double locate_break(double a, double b) const {
    const double width = b - a;
    while (b - a > 4 * kEpsilon<double> * b) {
      const double quarter = (b - a) / 4;
      std::array<double, 3> rough{};
      for (int i = 0; i < 3; ++i)
        rough[i] =
            ChebyshevFit(potential_.charge, a + i * quarter, a + (i + 2) * quarter).roughness();
      const auto* roughest = std::ranges::max_element(rough);
      if (!(*roughest > 1e-15 * size_)) break;
      a += static_cast<double>(roughest - rough.data()) * quarter;
      b = a + 2 * quarter;
    }
    return b - a < width / (1 << kNarrowestFeature) ? (a + b) / 2 : 0;
  }

  const ScannedPotential& potential_;
  std::vector<Sample> samples_;
  std::vector<double> edges_;
  double size_ = 0;  // of the charge, in the piece that is being searched
  double tolerance_ = 0;
};

}  // namespace

PotentialTraits measured_traits(double origin_charge, double threshold,
                                const ScannedPotential& potential) {
  Scanner scanner(potential);
  return {.kind = PotentialKind::given,
          .origin_charge = origin_charge,
          .threshold = threshold,
          .inner_scale = 0.05,
          .rises = false,
          .edges = scanner.edges(),
          .wells = scanner.wells()};
}

}  // namespace polmesh
