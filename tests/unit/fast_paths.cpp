// The shortcuts that make polmesh fast, each against the plain way.
#include <gmock/gmock.h>

#include <random>

#include "polmesh/numeric/bessel.hpp"
#include "polmesh/numeric/bounded.hpp"
#include "polmesh/numeric/lanes.hpp"
#include "polmesh/polmesh.hpp"

namespace polmesh {
namespace {

template <class Real>
void expect_lanes_to_match_qd() {
  std::mt19937 generator(1);
  std::uniform_real_distribution<double> uniform(-2, 2);
  const auto number = [&] { return as<Real>(exp(Wide(uniform(generator))) * uniform(generator)); };
  for (int trial = 0; trial < 500; ++trial) {
    const Real a = number();
    const Real b = number();
    // The sum cancels by anything up to all of its digits.
    const Real c = as<Real>(-Wide(a) * b * (1.0 + power(Wide(0.1), trial % 70)));
    const Real sum = unpacked(multiply_add(Lanes(a), Lanes(b), Lanes(c)))[trial % kLanes];
    const Wide exact = Wide(a) * b + c;
    // QD's own product and sum round too, in the widest case.
    const double rounding = 4 * kEpsilon<Real> * magnitude(c);
    EXPECT_LE(magnitude(sum - exact), rounding);
    EXPECT_NEAR(to_double(sum), to_double(exact), rounding + kEpsilon<double> * magnitude(exact));
    EXPECT_LE(magnitude(Wide(unpacked(reciprocal(Lanes(a)))[0]) * a - 1.0), 4 * kEpsilon<Real>);
  }
}

TEST(Lanes, ComputeAsSingleNumbersDo) {
  expect_lanes_to_match_qd<double>();
  expect_lanes_to_match_qd<Extended>();
  expect_lanes_to_match_qd<Wide>();
}

// The branch that a processor without a fused multiply-add takes, over all of a double's range.
TEST(Lanes, SplitAProductExactly) {
  std::mt19937 generator(2);
  std::uniform_real_distribution<double> mantissa(-2, 2);
  for (int exponent = -400; exponent <= 1022; ++exponent) {
    const lanes::Doubles a{std::ldexp(mantissa(generator), exponent), 1e301, -1.7e308, 0x1p27 + 1};
    const lanes::Doubles b{mantissa(generator) / 2, mantissa(generator), mantissa(generator) / 2,
                           a[0] * 0x1p-28};
    const lanes::Doubles product = a * b;
    const lanes::Doubles error = lanes::split_product_error(a, b, product);
    for (std::size_t i = 0; i < kLanes; ++i)
      EXPECT_EQ(error[i], std::fma(a[i], b[i], -product[i])) << a[i] << " × " << b[i];
  }
}

TEST(Lanes, LoseNothingInALongSum) {
  const NodeArray<Extended> thirds(30001, Extended(1.0) / 3.0);
  const auto sum = sum_of<Extended>(thirds.size(), [&](const NodeRun& at) { return at(thirds); });
  // Equal terms round alike, so each of the blocks of 128 may add its own rounding.
  EXPECT_LE(magnitude(sum / (Wide(thirds[0]) * 30001.0) - 1.0), 16 * kEpsilon<Extended>);
}

// The power series in 64 digits, of which x = 40 cancels 16.
Wide bessel_by_series(int L, const Wide& x) {
  Wide term = 1.0;
  Wide sum = 1.0;
  for (int m = 1; m < 150; ++m) sum += term *= square(x) / (-2.0 * m * (2 * (L + m) + 1));
  return sum;
}

template <class Real>
void expect_bessels_to_match_their_series() {
  NodeArray<Real> x;
  for (double size = 1e-6; size < 40; size *= 1.07) x.push_back(Real(-size) / 1.01);
  for (const int L : {1, 2, 5, 10}) {
    const auto functions = reduced_bessels(L, x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (const int k : {0, 1}) {
        // The function's envelope, times what the series cancels or the rounding of x does.
        const double size = magnitude(x[i]);
        const double envelope =
            std::min(1.0, std::tgamma(L + k + 1.5) * power(2 / size, L + k + 1));
        EXPECT_LE(magnitude(functions[k][i] - bessel_by_series(L + k, x[i])),
                  4 * kEpsilon<Real> * (1 + size) * envelope)
            << "L = " << L + k << ", x = " << size;
      }
    }
  }
}

TEST(Bessel, HoldsOnBothSidesOfItsChangeOfMethod) {
  expect_bessels_to_match_their_series<double>();
  expect_bessels_to_match_their_series<Extended>();
}

TEST(Bounded, KeepsAllDigitsOnlyWhereItsErrorNeedsThem) {
  const Wide third = Wide(1.0) / 3.0;
  EXPECT_LT(magnitude((Bounded{third} * Bounded{3.0}).value - 1.0), 2 * kEpsilon<Wide>);
  const Bounded rough = Bounded{third, 1e-20} * Bounded{3.0};
  EXPECT_GT(rough.error, 3e-20);
  EXPECT_LE(magnitude(rough.value - 1.0), rough.error - 3e-20);
}

TEST(AFormula, GivesTheSameValueInASeriesAsAlone) {
  const char* formula = "formula:V=-Z/r-(r>1 && r<1.01)*(Z-2)";  // the first Z has no step
  const Potential shared(formula);
  calculate({.Z = 2, .potential = shared, .digits = 8});
  const Estimate later = calculate({.Z = 3, .potential = shared, .digits = 8}).polarizability;
  const Estimate alone = calculate({.Z = 3, .potential = formula, .digits = 8}).polarizability;
  EXPECT_EQ(later.text(), alone.text());
}

TEST(ConciseText, WritesAZeroWithItsPlaces) {
  EXPECT_EQ((Estimate{0.01, 0, 0, 2.6}).concise_text(), "0.0(26)");
}

}  // namespace
}  // namespace polmesh
