// A potential given as an expression or a function. Its traits are not declared, so they are
// measured.
#include <muParserDLL.h>

#include <mutex>
#include <numbers>
#include <optional>
#include <vector>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/potential_scan.hpp"
#include "polmesh/physics/potential_shape.hpp"

namespace polmesh {
namespace {

constexpr std::size_t kLongestQuotedFormula = 1000;
// −rV is compared at these two radii. If it still grows by more than a screened charge could, the
// formula is more singular than 1/r.
constexpr double kInnerProbe = 1e-9;
constexpr double kOuterProbe = 1e-7;
constexpr double kMostGrowthOfCharge = 1.01;
constexpr double kMostGainOfCharge = 1e-4;
constexpr double kVanishingCharge = 1e-9;  // what the extrapolation leaves of a regular potential
// The threshold is V at the square of this radius, if V has settled to kSettled by then. A Coulomb
// tail is below kNoThreshold there.
constexpr double kFarRadius = 1e30;
constexpr double kSettled = 1e-12;
constexpr double kNoThreshold = 1e-25;
constexpr double kNoiseStep = 1e-9;  // of r: too short for a true second difference to show

// muParser takes these without complaint: 1<r<2 as (1<r)<2, which is always true, r=1 as an
// assignment, and rnd() as a new number at each call.
void refuse_traps(std::string_view formula) {
  if (formula.find("rnd") != std::string_view::npos) fail("a potential cannot be random");
  std::vector<int> comparisons{0};  // in the current operand, for each open bracket
  for (std::size_t i = 0; i < formula.size(); ++i) {
    const char c = formula[i];
    const bool is_pair = std::string_view("<>=!").find(c) != std::string_view::npos &&
                         formula.substr(i + 1).starts_with('=');
    if (is_pair || c == '<' || c == '>') {
      if (++comparisons.back() > 1)
        fail("comparisons cannot be chained: write (1<r && r<2) for 1<r<2");
      i += static_cast<std::size_t>(is_pair);
    } else if (c == '=') {
      fail("a formula cannot assign with =; write formula:V=…, and compare with ==");
    } else if (c == '(') {
      comparisons.push_back(0);
    } else if (c == ')' && comparisons.size() > 1) {
      comparisons.pop_back();
    } else if (std::string_view("&|?:,").find(c) != std::string_view::npos) {
      comparisons.back() = 0;
    }
  }
}

// It uses muParser's C interface, which serves whichever standard library muParser was built with.
class Expression {
 public:
  Expression() : parser_(mupCreate(muBASETYPE_FLOAT)) {
    mupDefineVar(parser_, "r", &r_);
    mupDefineVar(parser_, "Z", &Z_);
    // muParser's own _pi has 13 digits only.
    for (const char* name : {"pi", "_pi"}) mupDefineConst(parser_, name, std::numbers::pi);
  }
  Expression(const Expression&) = delete;
  Expression& operator=(const Expression&) = delete;
  ~Expression() { mupRelease(parser_); }

  double evaluate(const std::string& formula, double Z, double r) {
    if (formula != formula_) parse(formula);
    Z_ = Z;
    r_ = r;
    const double value = mupEval(parser_);
    require_success(formula);
    return value;
  }

 private:
  void parse(const std::string& formula) {
    formula_.clear();
    mupSetExpr(parser_, formula.c_str());
    require_success(formula);
    int results = 0;
    mupEvalMulti(parser_, &results);
    require_success(formula);
    if (results != 1) fail("a comma splits it in two; write 0.5, not 0,5");
    formula_ = formula;
  }

  void require_success(const std::string& formula) const {
    if (mupError(parser_) == 0) return;
    // All parsers copy their message, which may quote the formula, to one buffer of 2048 bytes.
    if (formula.size() > kLongestQuotedFormula) {
      fail("the formula cannot be read at position {} (the variables are r and Z)",
           mupGetErrorPos(parser_));
    }
    static std::mutex message_buffer;
    const std::lock_guard lock(message_buffer);
    fail("{} (the variables are r and Z)", mupGetErrorMsg(parser_));
  }

  muParserHandle_t parser_;
  std::string formula_;
  double r_ = 1;
  double Z_ = 1;
};

class Formula final : public GivenShape {
 public:
  Formula(std::function<double(double Z, double r)> V, bool depends_on_Z)
      : V_(std::move(V)), depends_on_Z_(depends_on_Z) {}

  [[nodiscard]] PotentialTraits traits(const Wide& wide_Z) const override {
    const double Z = depends_on_Z_ ? to_double(wide_Z) : 1;
    std::unique_lock lock(mutex_);
    if (latest_ && latest_->first == Z) return latest_->second;
    lock.unlock();
    PotentialTraits traits = measured_traits(origin_charge(Z), threshold(Z),
                                             {[&](double r) { return -r * at_or_nan(Z, r); }});
    lock.lock();
    latest_ = {Z, traits};
    return traits;
  }

  using GivenShape::at;
  [[nodiscard]] double at(double Z, double r) const override {
    const double V = at_or_nan(Z, r);
    if (!std::isfinite(V)) fail("the formula has no finite value at r = {:g}", r);
    return V;
  }

  // A few roundings of V and of r, and the noise that cancellation inside the formula leaves.
  [[nodiscard]] double error(double Z, double r) const override {
    const double V = at_or_nan(Z, r);
    const double step = kNoiseStep * r;
    const auto second_difference = [&](double h) {
      return std::abs(at_or_nan(Z, r + h) - 2 * at_or_nan(Z, r + 2 * h) + at_or_nan(Z, r + 3 * h));
    };
    return 4 * kEpsilon<double> * std::abs(V) + second_difference(step) + second_difference(-step);
  }

  [[nodiscard]] double at_or_nan(double Z, double r) const override { return V_(Z, r); }

 private:
  [[nodiscard]] double origin_charge(double Z) const {
    const auto charge = [&](double r) { return -r * at(Z, r); };
    if (std::abs(charge(kInnerProbe)) >
        kMostGrowthOfCharge * std::abs(charge(kOuterProbe)) + kMostGainOfCharge) {
      fail("the formula is more singular than 1/r at the origin, which is not supported");
    }
    // Extrapolated, since a formula may cancel to nothing at a truly small r.
    constexpr double kStep = 1e-5;
    const double limit = 3 * charge(kStep) - 3 * charge(2 * kStep) + charge(3 * kStep);
    return std::abs(limit) < kVanishingCharge ? 0 : limit;
  }

  [[nodiscard]] double threshold(double Z) const {
    const double far = at_or_nan(Z, kFarRadius);
    const double farther = at_or_nan(Z, square(kFarRadius));
    if (std::isnan(far) || std::isnan(farther)) {
      // Overflow in a quotient of exponentials: take the last value that exists.
      double r = kFarRadius;
      while (r > 1 && std::isnan(at_or_nan(Z, r))) r /= 2;
      return at(Z, r);
    }
    const double tolerance = kSettled * (1 + std::abs(far));
    if (far == HUGE_VAL || farther > far + tolerance) return HUGE_VAL;
    if (far == -HUGE_VAL || farther < far - tolerance) {
      fail("the formula falls without limit or oscillates at large r, so no state is bound");
    }
    return std::abs(farther) < kNoThreshold ? 0 : farther;
  }

  std::function<double(double Z, double r)> V_;
  bool depends_on_Z_;
  // The scan takes longer than most cases, so the last one is kept.
  mutable std::mutex mutex_;
  mutable std::optional<std::pair<double, PotentialTraits>> latest_;
};

}  // namespace

std::shared_ptr<const PotentialShape> formula_shape(const std::string& formula) {
  if (formula.empty()) fail("the formula is empty; write it like formula:V=r^2/2");
  refuse_traps(formula);
  const auto V = [formula](double Z, double r) {
    thread_local Expression expression;  // a parser cannot be shared between threads
    return expression.evaluate(formula, Z, r);
  };
  V(1, 1);  // a fault of syntax shows at once
  return std::make_shared<Formula>(V, formula.find('Z') != std::string::npos);
}

Potential Potential::from_function(std::function<double(double r)> V, const std::string& name) {
  return {"formula:V=<" + name + ">",
          std::make_shared<Formula>([V = std::move(V)](double /*Z*/, double r) { return V(r); },
                                    false)};
}

}  // namespace polmesh
