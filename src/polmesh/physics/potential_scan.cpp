#include "polmesh/physics/potential_scan.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numbers>
#include <utility>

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
// Within this radius over Z the density falls as r², and the cancellation in a formula grows.
constexpr double kLightRadius = 0.1;
// The charge −rV is measured against its value next to the nucleus, and at least against this.
constexpr double kNextToNucleus = 1e-4;
constexpr double kLeastCharge = 1e-3;
constexpr double kSampleMargin = 10;   // a sample may miss a fit by so many tolerances
constexpr double kBesideBreak = 1e-7;  // of the radius: more than the error of a break's place
constexpr double kChargeRounding = 1e-15;
constexpr double kInnerScaleOfGiven = 0.05;  // in bohr; the scan's own edges resolve what is finer

// The polynomial through a function's values at the Chebyshev points of [a, b].
class ChebyshevFit {
 public:
  ChebyshevFit(const std::function<double(double)>& f, double a, double b)
      : middle_((a + b) / 2), inverse_half_(2 / (b - a)) {
    static const auto cosines = [] {
      std::array<double, 2 * kDegree> table{};
      for (std::size_t k = 0; k < table.size(); ++k)
        table[k] = std::cos(std::numbers::pi * static_cast<double>(k) / kDegree);
      return table;
    }();
    const auto share = [](std::size_t k) { return k % kDegree == 0 ? 0.5 : 1.0; };
    for (std::size_t k = 0; k <= kDegree; ++k) {
      const double value = f(middle_ + (b - a) / 2 * cosines[k]) * share(k) * 2 / kDegree;
      for (std::size_t j = 0; j <= kDegree; ++j)
        coefficients_[j] += share(j) * value * cosines[j * k % cosines.size()];
    }
  }

  // How far the function is from a polynomial of degree 10: its next two coefficients.
  [[nodiscard]] double roughness() const {
    return std::abs(coefficients_[kDegree]) + std::abs(coefficients_[kDegree - 1]);
  }

  [[nodiscard]] double at(double r) const {  // Clenshaw's recurrence
    const double x = (r - middle_) * inverse_half_;
    double later = 0;
    double latest = 0;
#pragma GCC unroll 12
    for (std::size_t j = kDegree; j > 0; --j)
      later = std::exchange(latest, multiply_add(2 * x, latest, coefficients_[j] - later));
    return x * latest + coefficients_[0] - later;
  }

 private:
  static constexpr std::size_t kDegree = 12;

  double middle_;
  double inverse_half_;
  std::array<double, kDegree + 1> coefficients_{};
};

class Scanner {
 public:
  explicit Scanner(ScannedPotential potential) : potential_(std::move(potential)) {
    for (double r = kFirstRadius; r < potential_.last_radius; r *= kSampleStep) {
      radii_.push_back(r);
      charges_.push_back(potential_.charge(r));
    }
  }

  std::vector<double> edges() {
    for (double a = kFirstRadius; a < potential_.last_radius; a *= kPieceStep) {
      const double b = std::min(a * kPieceStep, potential_.last_radius);
      size_ = size_near(a);
      const double lightness = std::max(1.0, square(kLightRadius / (a * std::max(size_, 1.0))));
      tolerance_ = kSmooth * size_ * lightness + kNoiseMargin * usual_noise(a, b);
      search(a, b, 0);
    }
    return std::move(edges_);
  }

  [[nodiscard]] std::vector<double> wells() const {
    std::vector<double> found;
    double lowest = HUGE_VAL;
    const auto V = [&](std::size_t i) { return -charges_[i] / radii_[i]; };
    for (std::size_t i = radii_.size(); i-- > 1;) {
      if (!(V(i) < lowest)) continue;
      lowest = V(i);
      if (V(i - 1) >= lowest) found.push_back(radii_[i]);
    }
    return found;
  }

 private:
  [[nodiscard]] double size_near(double r) const {
    const auto size = [&](double at) { return std::abs(potential_.charge(at)); };
    return std::max({size(r), size(r * kPieceStep), size(kNextToNucleus),
                     std::min(r, 1.0) * size(1), kLeastCharge});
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
    const auto last = std::ranges::lower_bound(radii_, b) - radii_.begin();
    std::int64_t misses = 0;
    for (auto i = std::ranges::upper_bound(radii_, a) - radii_.begin(); i < last; ++i)
      misses += static_cast<std::int64_t>(std::abs(charges_[i] - fit.at(radii_[i])) >
                                          kSampleMargin * tolerance_);
    return misses > 0;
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
        search(a, at * (1 - kBesideBreak), depth + 1);
        search(at * (1 + kBesideBreak), b, depth + 1);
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
      if (!(*roughest > kChargeRounding * size_)) break;
      a += static_cast<double>(roughest - rough.data()) * quarter;
      b = a + 2 * quarter;
    }
    return b - a < width / (1 << kNarrowestFeature) ? (a + b) / 2 : 0;
  }

  ScannedPotential potential_;
  std::vector<double> radii_;
  std::vector<double> charges_;
  std::vector<double> edges_;
  double size_ = 0;  // of the charge, in the piece that is being searched
  double tolerance_ = 0;
};

}  // namespace

PotentialTraits measured_traits(double origin_charge, double threshold,
                                ScannedPotential potential) {
  Scanner scanner(std::move(potential));
  const std::vector<double> edges = scanner.edges();
  return {.kind = PotentialKind::given,
          .origin_charge = origin_charge,
          .threshold = threshold,
          .inner_scale = kInnerScaleOfGiven,
          .rises = false,
          .edges = edges,
          .wells = scanner.wells(),
          .jumps = edges};
}

}  // namespace polmesh
