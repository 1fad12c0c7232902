// A potential given as an expression. Its traits are not declared, so they are measured.
#include <muParser.h>

#include <algorithm>
#include <array>
#include <functional>
#include <numbers>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/potential_shape.hpp"

namespace polmesh {
namespace {

using Function = std::function<double(double)>;

class Expression {
 public:
  Expression() {
    parser_.DefineVar("r", &r_);
    parser_.DefineVar("Z", &Z_);
    // muParser's own _pi has 13 digits only.
    for (const char* name : {"pi", "_pi"}) parser_.DefineConst(name, std::numbers::pi);
  }

  double evaluate(const std::string& formula, double Z, double r) {
    try {
      if (formula != formula_) {
        formula_.clear();
        parser_.SetExpr(formula);
        parser_.Eval();
        if (parser_.GetNumResults() != 1) fail("a comma splits it in two; write 0.5, not 0,5");
        formula_ = formula;
      }
      Z_ = Z;
      r_ = r;
      return parser_.Eval();
    } catch (const mu::ParserError& error) {
      fail("{} (the variables are r and Z)", error.GetMsg());
    }
  }

 private:
  mu::Parser parser_;
  std::string formula_;
  double r_ = 1;
  double Z_ = 1;
};

// How far `f` is from a polynomial of degree 10 on [a, b]: its next two Chebyshev coefficients.
double roughness(const Function& f, double a, double b) {
  constexpr int kDegree = 12;
  double last = 0;
  double next_to_last = 0;
  for (int k = 0; k <= kDegree; ++k) {
    const double x = std::cos(std::numbers::pi * k / kDegree);
    const double term =
        (k % 2 == 0 ? 1 : -1) * (k % kDegree == 0 ? 0.5 : 1.0) * f((a + b) / 2 + (b - a) / 2 * x);
    last += term;
    next_to_last += 2 * x * term;
  }
  return (std::abs(last) + std::abs(next_to_last)) / kDegree;
}

// Finds the radii at which elements must end for `charge`, r V(r), to be smooth on each.
class EdgeFinder {
 public:
  explicit EdgeFinder(Function charge) : charge_(std::move(charge)) {
    for (double a = kFirst; a < kLast; a *= kStep) search(a, a * kStep, size_near(a), 0);
  }

  [[nodiscard]] const std::vector<double>& edges() const { return edges_; }

 private:
  // The scan starts off any round number, so that a kink rarely falls on the end of a piece.
  static constexpr double kFirst = 1.0137e-4;
  static constexpr double kLast = 1e5;
  static constexpr double kStep = 1.21;
  static constexpr double kSmooth = 1e-11;
  static constexpr int kNarrowestFeature = 12;  // halvings; what needs more is a break
  static constexpr std::size_t kMostEdges = 2000;

  [[nodiscard]] double size_near(double r) const {
    return std::max({std::abs(charge_(r)), std::abs(charge_(r * kStep)), std::abs(charge_(kFirst)),
                     std::min(r, 1.0) * std::abs(charge_(1.0)), 1e-3});
  }

  void search(double a, double b, double size, int depth) {
    if (!(roughness(charge_, a, b) > kSmooth * size)) return;
    if (edges_.size() > kMostEdges) fail("the formula varies too fast for any mesh");
    const double middle = (a + b) / 2;
    if (const double at = locate_break(a, b, size); at > 0) {
      edges_.push_back(at);
      if (depth < kNarrowestFeature) {
        search(a, at * (1 - 1e-7), size, depth + 1);
        search(at * (1 + 1e-7), b, size, depth + 1);
      }
    } else if (depth < kNarrowestFeature) {
      edges_.insert(edges_.end(), {a, middle, b});
      search(a, middle, size, depth + 1);
      search(middle, b, size, depth + 1);
    }
  }

  // Closes in on the roughest point. Roughness falls by 2^11 a halving where `charge` is smooth,
  // and by 2^k at a jump of its k-th derivative. Returns 0 if there is no break.
  [[nodiscard]] double locate_break(double a, double b, double size) const {
    const double width = b - a;
    while (b - a > 4 * kEpsilon<double> * b) {
      const double quarter = (b - a) / 4;
      std::array<double, 3> rough{};
      for (int i = 0; i < 3; ++i)
        rough[i] = roughness(charge_, a + i * quarter, a + (i + 2) * quarter);
      const auto* roughest = std::ranges::max_element(rough);
      if (!(*roughest > 1e-15 * size)) break;
      a += static_cast<double>(roughest - rough.data()) * quarter;
      b = a + 2 * quarter;
    }
    return b - a < width / (1 << kNarrowestFeature) ? (a + b) / 2 : 0;
  }

  Function charge_;
  std::vector<double> edges_;
};

class Formula final : public GivenShape {
 public:
  explicit Formula(std::string formula) : formula_(std::move(formula)) {
    if (formula_.empty()) fail("the formula is empty; write it like formula:V=r^2/2");
    static_cast<void>(at_or_nan(1, 1));
  }

  [[nodiscard]] PotentialTraits traits(const Wide& wide_Z) const override {
    const double Z = to_double(wide_Z);
    const Function charge = [&](double r) { return -r * at_or_nan(Z, r); };
    return {.kind = PotentialKind::given,
            .origin_charge = origin_charge(Z),
            .threshold = threshold(Z),
            .inner_scale = 0.05,
            .rises = false,
            .edges = EdgeFinder(charge).edges()};
  }

  using GivenShape::at;
  [[nodiscard]] double at(double Z, double r) const override {
    const double V = at_or_nan(Z, r);
    if (!std::isfinite(V)) fail("the formula has no finite value at r = {:g}", r);
    return V;
  }

  // A few roundings of V and of r, and the noise that cancellation inside the formula leaves.
  [[nodiscard]] double uncertainty(double Z, double r) const override {
    const double V = at_or_nan(Z, r);
    const double step = 1e-9 * r;
    const auto second_difference = [&](double h) {
      return std::abs(at_or_nan(Z, r + h) - 2 * at_or_nan(Z, r + 2 * h) + at_or_nan(Z, r + 3 * h));
    };
    return 4 * kEpsilon<double> * std::abs(V) + second_difference(step) + second_difference(-step);
  }

  [[nodiscard]] double at_or_nan(double Z, double r) const override {
    thread_local Expression expression;  // a parser cannot be shared between threads
    return expression.evaluate(formula_, Z, r);
  }

 private:
  [[nodiscard]] double origin_charge(double Z) const {
    const auto charge = [&](double r) { return -r * at(Z, r); };
    if (std::abs(charge(1e-9)) > 1.01 * std::abs(charge(1e-7)) + 1e-4) {
      fail("the formula is more singular than 1/r at the origin");
    }
    // Extrapolated, since a formula may cancel to nothing at a truly small r.
    constexpr double kStep = 1e-5;
    const double limit = 3 * charge(kStep) - 3 * charge(2 * kStep) + charge(3 * kStep);
    return std::abs(limit) < 1e-9 ? 0 : limit;
  }

  [[nodiscard]] double threshold(double Z) const {
    const double far = at_or_nan(Z, 1e30);
    const double farther = at_or_nan(Z, 1e60);
    if (std::isnan(far) || std::isnan(farther)) {
      // Overflow in a quotient of exponentials: take the last value that exists.
      double r = 1e30;
      while (r > 1 && std::isnan(at_or_nan(Z, r))) r /= 2;
      return at(Z, r);
    }
    const double tolerance = 1e-12 * (1 + std::abs(far));
    if (far == HUGE_VAL || farther > far + tolerance) return HUGE_VAL;
    if (far == -HUGE_VAL || farther < far - tolerance) {
      fail("the formula falls without limit at large r, so no state is bound");
    }
    return std::abs(farther) < 1e-25 ? 0 : farther;
  }

  std::string formula_;
};

}  // namespace

std::shared_ptr<const PotentialShape> formula_shape(const std::string& formula) {
  return std::make_shared<Formula>(formula);
}

}  // namespace polmesh
