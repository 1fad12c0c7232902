// Seeded random cases, in which no error may be underestimated. Each test prints the largest ratio
// of a true error to its estimate. POLMESH_SWEEP_SEED picks other cases, and POLMESH_SWEEP_SCALE
// makes each test run so many times as many.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <random>

#include "polmesh/input/case_fields.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/response/digits_reached.hpp"
#include "support/matchers.hpp"

namespace polmesh {

inline std::string name_of(const Case& input) {
  const Fields fields = fields_of(input);
  return joined({fields.cells.begin(), fields.cells.end()}, ",");
}

class Sweep : public testing::Test {
 protected:
  // The engine is the same on every platform, and the standard distributions are not.
  double real(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() >> 11) * 0x1p-53;
  }
  int whole(int low, int high) { return static_cast<int>(real(low, high + 1)); }
  bool one_in(int n) { return whole(1, n) == 1; }

  /// How many cases a test runs.
  int count(int usual) { return planned_ = usual * setting("POLMESH_SWEEP_SCALE", 1); }

  Decimal charge() {
    if (!one_in(4)) return whole(1, 137);
    return one_in(2) ? real(0.1, 3) : real(130, 137);
  }

  State state(int highest_n = 60) {
    return state_of(one_in(8) ? whole(7, highest_n) : whole(1, 6));
  }

  State state_of(int n) {
    const int l = whole(0, one_in(2) ? n - 1 : std::min(n - 1, 2));
    return {n, {l, l == 0 || one_in(2) ? 2 * l + 1 : 2 * l - 1}};
  }

  Potential potential(const Case& input) {
    // Screening up to near the critical value. Cores only where they split the levels.
    const double mu = input.Z.value() / square(input.state.n) * std::pow(10, real(-3, -0.4));
    const int kind = whole(0, input.Z.value() > 3 && input.state.wave.l < 4 ? 9 : 7);
    if (kind < 4) return {};
    if (kind < 8)
      return Potential::parse(
          fmt::format("{}:mu={:.5g}", kind < 6 ? "yukawa" : (kind == 6 ? "ecsc" : "hulthen"), mu));
    const double first = real(0.5, 3);
    return Potential::parse(fmt::format(
        fmt::runtime(kind == 8 ? "tietz:t={:.3g}:gamma={:.3g}" : "green:H={:.3g}:d={:.3g}"), first,
        real(0.3, 1)));
  }

  Case any_system(Case input) {
    if (one_in(4)) input.model = Model::schrodinger;
    input.potential = potential(input);
    if (one_in(6)) {
      input.nuclear_radius = real(2, 7);
      if (one_in(3)) input.nucleus = Nucleus::fermi;
    }
    if (one_in(10)) input.nuclear_mass = real(1836, 400000);
    return input;
  }

  Case any_case() {
    Case input =
        any_system({.Z = charge(), .state = state(), .multipole = one_in(2) ? 1 : whole(1, 10)});
    if (one_in(4)) input.omega = -calculate(input).energy.value * real(0, 0.99);
    return input;
  }

  void check(const Case& input, const Estimate& estimate, const Wide& truth) {
    const std::string name = name_of(input);
    const double error = to_double(abs(exactly(estimate) - truth));
    EXPECT_LE(error, estimate.error) << name;
    const Decimal printed = Decimal::parse(estimate.text());
    EXPECT_LE(abs(as<Wide>(printed) - truth), as<Wide>(Decimal::parse(estimate.error_text())))
        << name;
    if (estimate.error > 0) worst_ = std::max(worst_, {error / estimate.error, name});
  }

  void check(const Case& input, const std::optional<Estimate>& estimate,
             const std::optional<Estimate>& truth) {
    ASSERT_EQ(estimate.has_value(), truth.has_value()) << name_of(input);
    if (estimate) check(input, *estimate, exactly(*truth));
  }

  /// For a truth that has an error too.
  void check_agreement(const Case& input, const Estimate& estimate, const Estimate& truth) {
    EXPECT_THAT(estimate, AgreesWith(truth)) << name_of(input);
    const double excess = to_double(abs(exactly(estimate) - exactly(truth))) - truth.error;
    if (excess > 0) worst_ = std::max(worst_, {excess / estimate.error, name_of(input)});
  }

  static Case with_digits(Case input, int digits) {
    input.digits = digits;
    return input;
  }

  /// The case for a reference, which takes no short cut.
  static Case as_reference(const Case& input, int digits) {
    Case plain = with_digits(input, digits);
    plain.short_cuts = false;
    return plain;
  }

  void check_against(const Case& input, int digits) {
    const Result result = solved(input);
    const Result truth = calculate(as_reference(input, digits));
    for (const auto part : {&Result::polarizability, &Result::imaginary, &Result::energy})
      check(input, result.*part, truth.*part);
    for (const auto part :
         {&Result::tensor, &Result::vector, &Result::sublevel, &Result::cross_section,
          &Result::shift, &Result::ionization_rate, &Result::blackbody_shift})
      check(input, result.*part, truth.*part);
    for (std::size_t i = 0; i < result.channels.size(); ++i) {
      check(input, result.channels[i].reduced, exactly(truth.channels[i].reduced));
    }
    for (std::size_t i = 0; i < result.excluded.size(); ++i) {
      check(input, result.excluded[i].numerator, exactly(truth.excluded[i].numerator));
    }
  }

  Result solved(const Case& input) {
    count_case();
    Result result = calculate(input);
    EXPECT_GE(result.digits, input.digits) << name_of(input);
    // The manual promises no digits of an imaginary part that is negligible.
    const double imaginary = std::abs(result.imaginary.value / result.polarizability.value);
    EXPECT_TRUE(result.converged || (imaginary > 0 && imaginary < kNegligibleImaginary))
        << name_of(input);
    return result;
  }

  /// Runs `test` on one case, and names the case if it is refused. A real atom's may rightly be, if
  /// it falls within the uncertainty of a measured level.
  void attempt(const Case& input, const std::function<void()>& test) {
    const int before = cases_;
    try {
      test();
    } catch (const Error& error) {
      cases_ = before;
      const auto says = [&](const char* cause) {
        return testing::Matches(testing::ContainsRegex(cause))(error.what());
      };
      EXPECT_TRUE(!input.atom.empty() && says("is on (the|a Förster) resonance|does not separate"))
          << name_of(input) << ": " << error.what();
    }
  }

  void count_case() { ++cases_; }

  // A sweep whose cases are refused or skipped would pass without comparing anything.
  void TearDown() override {
    EXPECT_GE(cases_, std::max(1, planned_ - planned_ / 4))
        << "of " << planned_ << " cases were compared";
    fmt::print("{} cases; the true error is at most {:.2f} of the estimate, for\n{}\n", cases_,
               worst_.first, worst_.second);
  }

 private:
  static int setting(const char* name, int usual) {
    const char* chosen = std::getenv(name);
    return chosen != nullptr ? parse_integer(chosen) : usual;
  }

  std::mt19937_64 random_{static_cast<unsigned>(setting("POLMESH_SWEEP_SEED", 1))};
  int planned_ = 0;
  int cases_ = 0;
  std::pair<double, std::string> worst_;
};

}  // namespace polmesh
