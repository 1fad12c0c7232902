#include "polmesh/systems/limits.hpp"

#include <algorithm>

#include "polmesh/numeric/fail.hpp"

namespace polmesh {
namespace {

// Of the uncertainty. A refinement aims at the first error. Up to the second, an error adds under
// 1% to the uncertainty in quadrature, and so does not show in its two digits.
constexpr double kNegligibleError = 1e-3;
constexpr double kTolerableError = 0.1;

}  // namespace

bool has_free_digits(const Case& input) { return !input.atom.empty() && !input.digits; }

int requested_digits(const Case& input) {
  const int digits =
      input.digits.value_or(input.atom.empty() ? kDefaultDigits : kDefaultDigitsOfAtoms);
  if (digits < 1 || digits > kMostDigits)
    fail("digits must be from 1 to {}, not {}", kMostDigits, digits);
  return digits;
}

double negligible_error(const Uncertain& x, const Case& input) {
  constexpr double kMargin = 0.8;  // for what later steps add to the error
  return has_free_digits(input) ? kMargin * kNegligibleError * x.uncertainty() : 0;
}

void warn_of_retardation(double omega_radius, const Case& input,
                         std::vector<std::string>& warnings) {
  constexpr double kNotableRetardation = 1e-4;
  const double size = square(omega_radius / input.c.value());
  if (size <= kNotableRetardation) return;
  warnings.push_back(fmt::format(
      "retardation is left out and matters here: its relative size (ω r/c)² is {:.1g}", size));
}

int counted_digits(const Estimate& x, const Case& input) {
  const bool will_do =
      has_free_digits(input) && x.error < kTolerableError * x.uncertainty.value_or(0);
  return std::max(x.digits(), will_do ? requested_digits(input) : 0);
}

std::string shortfall_text(int reached, int asked) {
  if (reached >= asked) return "";
  return fmt::format("only {} of the {} digits asked for were reached", reached, asked);
}

void require_graded_mesh(const Case& input, std::string_view what) {
  if (input.N) fail("{} come from the graded mesh: leave N out", what);
}

void require_within_limits(const Case& input) {
  requested_digits(input);
  if (input.Z.value() > kLargestZ)
    fail("Z = {} is over the limit of {}", input.Z.text(), kLargestZ);
  if (input.state.n > kLargestN) fail("n = {} is over the limit of {}", input.state.n, kLargestN);
  if (input.multipole < 1 || input.multipole > kLargestMultipole) {
    fail("the multipole must be from 1 to {}, not {}", kLargestMultipole, input.multipole);
  }
}

}  // namespace polmesh
