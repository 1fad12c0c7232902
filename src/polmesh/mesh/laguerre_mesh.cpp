#include "polmesh/mesh/laguerre_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "polmesh/mesh/tridiagonal.hpp"
#include "polmesh/numeric/fail.hpp"

namespace polmesh {
namespace {

// L_N(x) reaches 10^1700 at N = 2000, and its square must fit too.
using Long = long double;
static_assert(std::numeric_limits<Long>::max_exponent10 > 4000);

struct Laguerre {
  Long value;
  Long derivative;
};

// Steps L_k^α and L_k^(α+1) together. Unlike the three-term recurrence, this never adds x to a
// large number, so the smallest zeros keep their relative accuracy.
Laguerre laguerre(int N, Long alpha, Long x) {
  Long value = 1;
  Long raised = 0;
  for (int k = 1; k <= N; ++k) {
    raised += value;
    value = ((k + alpha) * value - x * raised) / k;
  }
  return {value, -raised};
}

// x^(α/2 + 1) e^(−x/2) Π (x − x_k)/k over the nodes other than x itself.
Long nodal_function(const LaguerreMesh& mesh, Long x) {
  Long product = std::exp((mesh.alpha / 2.0L + 1) * std::log(x) - x / 2);
  for (int k = 0; k < mesh.size(); ++k) {
    product *= (x == mesh.nodes[k] ? 1 : x - mesh.nodes[k]) / (k + 1);
  }
  return product;
}

}  // namespace

LaguerreMesh laguerre_mesh(int N, double alpha) {
  if (N < 1 || N > kMostLaguerrePoints) {
    fail("N = {} is outside the supported range, 1 to {}", N, kMostLaguerrePoints);
  }
  if (!(alpha > -1)) fail("a Laguerre mesh needs α > −1, not {}", alpha);

  std::vector<double> diagonal(N);
  std::vector<double> off_diagonal(N);
  Long norm = std::tgamma(alpha + 1.0L);  // becomes Γ(N + α + 1)/N!
  for (int k = 0; k < N; ++k) {
    diagonal[k] = 2 * k + 1 + alpha;
    off_diagonal[k] = std::sqrt((k + 1) * (k + 1 + alpha));
    norm *= (k + 1.0L + alpha) / (k + 1);
  }
  LaguerreMesh mesh{alpha, tridiagonal_eigenvalues(diagonal, off_diagonal), {}};
  for (double& node : mesh.nodes) {
    Long x = node;
    Laguerre at_x{};
    for (int step = 0; step < 3; ++step) {
      at_x = laguerre(N, alpha, x);
      const Long change = at_x.value / at_x.derivative;
      x -= change;
      if (std::abs(change) * (1 + x) < 1e-17L * x) break;
    }
    node = static_cast<double>(x);
    mesh.weights.push_back(static_cast<double>(norm * std::exp(x - (alpha + 1.0L) * std::log(x)) /
                                               (at_x.derivative * at_x.derivative)));
  }
  return mesh;
}

// With L_N written as a product over the stored nodes, the division by x − x_j cancels a factor
// exactly, so none of the special cases of Appendix B is needed.
std::vector<double> lagrange_values(const LaguerreMesh& mesh, std::span<const double> points) {
  std::vector<Long> at_points;
  for (const double x : points) at_points.push_back(nodal_function(mesh, x));

  std::vector<double> values(points.size() * mesh.nodes.size());
  for (std::size_t j = 0; j < mesh.nodes.size(); ++j) {
    const Long node = mesh.nodes[j];
    const Long scale = 1 / (std::sqrt(Long{mesh.weights[j]}) * nodal_function(mesh, node));
    for (std::size_t i = 0; i < points.size(); ++i) {
      values[j * points.size() + i] =
          static_cast<double>(at_points[i] * scale / (points[i] - node));
    }
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto found = std::ranges::lower_bound(mesh.nodes, points[i]);
    if (found == mesh.nodes.end() || *found != points[i]) continue;
    for (std::size_t j = 0; j < mesh.nodes.size(); ++j) {  // Eq. (21)
      values[j * points.size() + i] =
          mesh.nodes[j] == points[i] ? 1 / std::sqrt(mesh.weights[j]) : 0;
    }
  }
  return values;
}

}  // namespace polmesh
