// The linear algebra of the graded mesh, each part against a plain or an exact answer.
#include <gmock/gmock.h>

#include <armadillo>
#include <random>

#include "polmesh/numeric/convergence/gauss_rule.hpp"
#include "polmesh/numeric/lagrange.hpp"
#include "polmesh/radial/pole_model.hpp"
#include "polmesh/radial/smooth_sum.hpp"
#include "polmesh/systems/core/coulomb_kernel.hpp"

namespace polmesh {
namespace {

// The mesh aims at 14 digits, and doubles lose one or two of them in a sum over its nodes.
constexpr double kMeshTolerance = 1e-12;
constexpr int kKappaOfS = -1;
constexpr int kKappaOfP = -2;

// Hydrogen without spin, on a mesh that holds its levels up to n = 4.
class HydrogenMesh : public testing::Test {
 protected:
  [[nodiscard]] BoundState<double> level(int n, int l) const {
    return bound_state(H, {n, {l, 2 * l}}, -0.5 / (n * n), 0);
  }
  // r times the 1s level, from which the dipole leads to the p wave.
  [[nodiscard]] Spinor<double> dipole_source() const {
    const Spinor<double> ground = level(1, 0).spinor;
    return {product(ground.P, H.r()), product(ground.q, H.r())};
  }
  [[nodiscard]] Resolvent<double> p_resolvent(double energy) const {
    return Resolvent<double>({H, kKappaOfP, energy});
  }

  CentralField field{{.model = Model::schrodinger}};
  GradedHamiltonian<double> H{
      field, grade(field, {OriginBehaviour(field, {{0, 0}, {1, 2}}), {-0.5, -1.0 / 32}, 0, 1}, 14)};
};

// Random blocks, and the dense matrix that they stand for. A shared node counts once in that.
struct RandomCore {
  RandomCore(std::size_t elements, std::size_t nodes, std::size_t terms, std::mt19937& generator)
      : order(nodes - 1), dense(elements * order + 1, elements * order + 1) {
    const auto random = [&](std::size_t columns) {
      std::uniform_real_distribution<double> uniform(-1, 1);
      return arma::mat(arma::mat(nodes, columns).imbue([&] { return uniform(generator); }));
    };
    std::vector<arma::mat> inner;
    for (std::size_t e = 0; e < elements; ++e) {
      const arma::mat within = arma::symmatu(random(nodes));
      const arma::mat outer = random(terms);
      dense(span(e), span(e)) += within;
      for (std::size_t inside = 0; inside < e; ++inside) {
        dense(span(inside), span(e)) += inner[inside] * outer.t();
        dense(span(e), span(inside)) += outer * inner[inside].t();
      }
      inner.push_back(random(terms));
      exchange.elements.push_back(
          {small(within), Exchange::Side(small(inner.back())), Exchange::Side(small(outer))});
    }
  }

  static SmallMatrix<double> small(const arma::mat& matrix) {
    SmallMatrix<double> copy(matrix.n_rows, matrix.n_cols);
    for (arma::uword i = 0; i < matrix.n_rows; ++i) {
      for (arma::uword j = 0; j < matrix.n_cols; ++j) copy[i][j] = matrix(i, j);
    }
    return copy;
  }
  [[nodiscard]] arma::span span(std::size_t e) const {
    return arma::span(e * order, (e + 1) * order);
  }
  [[nodiscard]] std::size_t node_of(std::size_t stored) const {
    return stored - stored / (order + 1);
  }

  std::size_t order;
  arma::mat dense;
  Exchange exchange;
};

TEST(CoreFactor, AppliesSolvesAndCountsAsLapackDoes) {
  std::mt19937 generator(17);
  std::uniform_real_distribution<double> uniform(-1, 1);
  // The sizes lie on both sides of the multiples of a vector register and of four of them.
  for (const auto& [nodes, terms] : {std::pair{2U, 1U}, {4, 5}, {9, 16}, {17, 3}, {12, 27}}) {
    constexpr std::size_t kElements = 5;
    const RandomCore core(kElements, nodes, terms, generator);
    const arma::vec wanted = arma::vec(core.dense.n_rows).imbue([&] { return uniform(generator); });
    NodeArray<double> P(kElements * nodes);
    for (std::size_t i = 0; i < P.size(); ++i) P[i] = wanted[core.node_of(i)];
    // A dominant diagonal of either sign needs no pivoting, and keeps the condition number below 3.
    const double size = 2 * arma::norm(core.dense);
    const arma::vec diagonal =
        arma::vec(wanted.size()).imbue([&] { return std::copysign(size, uniform(generator)); });
    const auto local = [&, order = core.order](std::size_t e, std::size_t i, std::size_t j) {
      return i == j && (e == 0 || i > 0) ? diagonal[e * order + i] : 0;
    };

    const SmallMatrix<double> applied = core.exchange.applied_to(P);
    arma::vec summed(wanted.size());
    NodeArray<double> residual(P.size());
    for (std::size_t i = 0; i < P.size(); ++i) {
      summed[core.node_of(i)] += applied[i / nodes][i % nodes];
      residual[i] = applied[i / nodes][i % nodes] + local(i / nodes, i % nodes, i % nodes) * P[i];
    }
    const CoreFactor<double> factor(core.exchange, local);
    const SmallMatrix<double> half_way = factor.forward(residual);
    NodeArray<double> solution(P.size());
    factor.backward(half_way, half_way[kElements - 1][nodes - 1] / factor.last_pivot(), solution);

    // Each entry is a sum of some dozen rounded products of numbers below 1.
    constexpr double kRounding = 32 * kEpsilon<double>;
    EXPECT_LE(arma::abs(summed - core.dense * wanted).max(), kRounding * size);
    EXPECT_THAT(solution, testing::Pointwise(testing::DoubleNear(kRounding), P));
    EXPECT_EQ(factor.negative_pivots() + (factor.last_pivot() < 0 ? 1 : 0),
              arma::accu(arma::eig_sym(core.dense + arma::diagmat(diagonal)) < 0));
  }
}

TEST_F(HydrogenMesh, TheBandFactorCountsTheLevelsBelowAnEnergy) {
  for (const auto& [energy, s_levels] : {std::pair{-0.6, 0}, {-0.49, 1}, {-0.12, 2}, {-0.05, 3}}) {
    EXPECT_EQ(levels_below(H, kKappaOfS, energy), s_levels);
    EXPECT_EQ(levels_below(H, kKappaOfP, energy), std::max(0, s_levels - 1));
  }
}

// The source r ψ has the solution (r + r²/2) ψ at the energy of ψ (Dalgarno and Lewis).
TEST_F(HydrogenMesh, TheBandFactorSolvesTheInhomogeneousEquation) {
  const RadialEquation<double> equation(H, kKappaOfP, -0.5);
  const Spinor<double> source = dipole_source();
  const Spinor<double> zero{NodeArray<double>(H.size()), NodeArray<double>(H.size())};
  const NodeArray<double> P = BandFactor<double>(equation).solve(equation.residual(zero, &source));
  for (std::size_t i = 0; i < H.size(); ++i) {
    // A mesh that holds a stationary sum to 14 digits holds the function itself to 7.
    EXPECT_NEAR(P[i], source.P[i] * (1 + H.r()[i] / 2), 1e-7) << "r = " << H.r()[i];
  }
}

// The radial sum is 3/2 of α = 9/2. The level 2p has the element² 2¹⁵/3⁹ and the distance 3/8.
TEST_F(HydrogenMesh, TheResolventLeavesOutJustTheExcludedLevels) {
  EXPECT_NEAR(p_resolvent(-0.5).solve(dipole_source()).sum, 6.75, 6.75 * kMeshTolerance);

  const BoundState<double> p = level(2, 1);
  const std::array excluded{&p};
  const FirstOrder<double> rest =
      Resolvent<double>({H, kKappaOfP, -0.5}, excluded).solve(dipole_source());
  EXPECT_NEAR(rest.sum, 6.75 - 32768.0 / 19683 / 0.375, 6.75 * kMeshTolerance);
  EXPECT_NEAR(H.overlap(rest.y, p.spinor), 0, kMeshTolerance);
}

TEST_F(HydrogenMesh, TheResolventIsRegularAtAnExcludedLevel) {
  const BoundState<double> p = level(2, 1);
  const std::array excluded{&p};
  const auto rest = [&](double energy) {
    return Resolvent<double>({H, kKappaOfP, energy}, excluded).solve(dipole_source()).sum;
  };
  // The mean of the neighbours is off by (step/distance to 3p)², which is 2·10⁻¹⁰ of the sum.
  const double step = 1e-6;
  EXPECT_NEAR(rest(p.energy), (rest(p.energy - step) + rest(p.energy + step)) / 2, 1e-8);
}

TEST_F(HydrogenMesh, ThePoleModelFollowsTheSumAcrossAPole) {
  const double centre = -0.15;  // 2p lies 0.025 above
  const PoleModel<double> model(p_resolvent(centre), dipole_source(), 0.05, 1e-9);
  for (const double step : {-0.05, -0.01, 0.0, 0.02, 0.026, 0.05}) {
    const auto value = model.at(step);
    const double direct = p_resolvent(centre + step).solve(dipole_source()).sum;
    EXPECT_TRUE(value.holds);
    EXPECT_NEAR(value.sum, direct, value.error + kMeshTolerance * std::abs(direct)) << step;
    EXPECT_LT(value.error, 1e-8 * std::abs(direct));
    EXPECT_EQ(value.poles, step > 0.025 ? 1 : 0);
  }
}

// The density r^(k+2) e^(−r) has the potential γ(2k + 3, r)/r^(k+1) + r^k (1 + r) e^(−r), where γ
// is the lower incomplete gamma function.
TEST_F(HydrogenMesh, TheCoulombKernelGivesThePotentialOfEachMultipole) {
  for (const int k : {0, 1, 2, 4}) {
    const auto exact = [&](double r) {
      double term = 1.0 / (2 * k + 3);
      double series = term;
      for (int n = 1; term > kEpsilon<double> * series; ++n) series += term *= r / (2 * k + 3 + n);
      return std::pow(r, k) * std::exp(-r) * (r * r * series + 1 + r);
    };
    // Two densities at once, of which the second is −2 times the first.
    NodeArray<double> values;
    for (std::size_t i = 0; i < H.size(); ++i) {
      const double r = H.r()[i];
      // The weights of the origin element hold the factor (r/r₁)² already.
      const double r2 = square(i < H.nodes_per_element() ? H.edges()[1] : r);
      const double weighted = r2 * std::pow(r, k) * std::exp(-r) * H.weights()[i];
      values.insert(values.end(), {weighted, -2 * weighted});
    }
    CoulombKernel(H, k).apply(values, 2);
    for (std::size_t i = 0; i < H.size(); ++i) {
      // The function itself has half of the mesh's 14 digits, counted from its maximum near r = k.
      EXPECT_NEAR(values[2 * i], exact(H.r()[i]), 1e-7 * exact(k + 0.5)) << k << ", " << H.r()[i];
      EXPECT_DOUBLE_EQ(values[2 * i + 1], -2 * values[2 * i]);
    }
  }
}

TEST_F(HydrogenMesh, TheCoulombKernelSeparatesBetweenElements) {
  const std::size_t n = H.nodes_per_element();
  for (const int k : {0, 1, 4, 12}) {
    const CoulombKernel kernel(H, k);
    NodeArray<double> whole(H.size() * H.size());
    for (std::size_t i = 0; i < H.size(); ++i) whole[i * H.size() + i] = 1;
    kernel.apply(whole, H.size());
    const auto [within, inner, outer] = kernel.separated();
    for (std::size_t i = 0; i < H.size(); ++i) {
      for (std::size_t j = i; j < H.size(); ++j) {
        const double entry = i / n == j / n ? within[i / n][i % n][j % n] : inner[i] * outer[j];
        // Both ways round a substitution over the mesh. No entry exceeds the mean of its diagonals.
        const double scale = std::sqrt(whole[i * H.size() + i] * whole[j * H.size() + j]);
        ASSERT_NEAR(entry, whole[i * H.size() + j], kMeshTolerance * scale) << k;
      }
    }
  }
}

TEST(GaussRule, IsExactForPolynomialsUnderItsWeight) {
  const auto rule = gauss_rule([](double x) { return std::exp(-x); }, 70, 4);

  for (int degree = 0; degree < 8; ++degree) {
    double sum = 0;
    for (const auto& [x, weight] : rule) sum += weight * power(x, degree);
    EXPECT_NEAR(sum / std::tgamma(degree + 1), 1, kMeshTolerance) << degree;
  }
}

TEST(SmoothSum, BoundsItsErrorAndKnowsOfAPole) {
  const auto with_pole_at = [](double pole) {
    return SmoothSum({1, 1.1}, [pole](double shift) {
      return SampledSum{.real = {1 / (pole - shift)}, .levels_below = shift > pole ? 1 : 0};
    });
  };

  for (const double pole : {0.97, 1.13, 1.6}) {
    for (const double shift : {1.0, 1.037, 1.1}) {
      const Sampled found = with_pole_at(pole).at(shift).value().real;
      EXPECT_NEAR(to_double(found.value), 1 / (pole - shift), found.rounding + found.inherent);
    }
  }
  EXPECT_LT(with_pole_at(1.6).at(1.05).value().real.inherent, 1e-12);
  // Beside the last two, the error would be several times the last coefficients.
  for (const double pole : {1.05, 0.9999, 1.1001})
    EXPECT_FALSE(with_pole_at(pole).at(1.01)) << pole;
}

TEST(LagrangeBasis, ReproducesAnyPolynomialOfItsDegree) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (std::size_t count = 1; count <= 8; ++count) {
    arma::vec coefficients(count);
    coefficients.imbue([&] { return uniform(random); });
    const auto polynomial = [&](double x) {
      return arma::polyval(coefficients, arma::vec{x}).eval()[0];
    };
    NodeArray<double> nodes;
    NodeArray<double> values;
    for (std::size_t i = 0; i < count; ++i) {
      nodes.push_back(std::cos(3 * (static_cast<double>(i) + 0.5) / static_cast<double>(count)));
      values.push_back(polynomial(nodes.back()));
    }
    const LagrangeBasis basis(nodes);
    // Each of up to 8 terms of order 10 has a few roundings. A node itself is no special case.
    for (const double x : {uniform(random), nodes.back()})
      EXPECT_NEAR(basis.interpolated(values, x), polynomial(x), 1e-13) << count << " nodes";
  }
}

}  // namespace
}  // namespace polmesh
