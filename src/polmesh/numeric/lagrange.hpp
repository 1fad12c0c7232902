// Lagrange's polynomials: each is 1 at its own node and 0 at the others. So they are the weights of
// the values at the nodes, in the polynomial through those.
#pragma once

#include <numeric>
#include <utility>

#include "polmesh/numeric/node_array.hpp"

namespace polmesh {

/// All of them at x, from their `barycentric` weights 1/Π (x_i − x_j).
template <class Real>
NodeArray<Real> lagrange_values(const NodeArray<Real>& nodes, const NodeArray<Real>& barycentric,
                                const Real& x) {
  NodeArray<Real> values = barycentric;
  Real before(1.0);
  Real after(1.0);
  for (std::size_t i = 0, j = nodes.size() - 1; i < nodes.size(); ++i, --j) {
    values[i] *= before;
    values[j] *= after;
    before *= x - nodes[i];
    after *= x - nodes[j];
  }
  return values;
}

class LagrangeBasis {
 public:
  explicit LagrangeBasis(NodeArray<double> nodes)
      : nodes_(std::move(nodes)), barycentric_(nodes_.size(), 1.0) {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      for (std::size_t j = 0; j < nodes_.size(); ++j)
        barycentric_[i] /= j == i ? 1 : nodes_[i] - nodes_[j];
    }
  }

  [[nodiscard]] NodeArray<double> at(double x) const {
    return lagrange_values(nodes_, barycentric_, x);
  }
  /// The polynomial through the `values` at the nodes.
  [[nodiscard]] double interpolated(const NodeArray<double>& values, double x) const {
    const NodeArray<double> weights = at(x);
    return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
  }

 private:
  NodeArray<double> nodes_;
  NodeArray<double> barycentric_;
};

}  // namespace polmesh
