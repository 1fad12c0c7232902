// The Lagrange mesh of one element, on [0, 1]. Its nodes are also its quadrature points.
#pragma once

#include <memory>
#include <type_traits>

#include "polmesh/numeric/lagrange.hpp"
#include "polmesh/numeric/node_array.hpp"
#include "polmesh/numeric/precision.hpp"

namespace polmesh {

inline constexpr int kHighestOrder = 64;

/// The precision in which matrices are factored. Refining from residuals restores the rest.
template <class Real>
using Rough = std::conditional_t<std::is_same_v<Real, Wide>, Extended, double>;

template <class Real>
struct ElementRule {
  NodeArray<Real> nodes;
  NodeArray<Real> weights;
  NodeArray<Real> slopes;  ///< D_ij, the slope of Lagrange function j at node i, by rows
  /// Σ_(j>k) D_ij, which takes the steps u_(k+1) − u_k to the slopes of u.
  NodeArray<Real> step_slopes;
  NodeArray<Real> inverse_gaps;  ///< 1/(x_i − x_j) by rows, with a zero diagonal
  NodeArray<Real> barycentric;   ///< 1/Π (x_i − x_j)

  /// All Lagrange functions at x.
  [[nodiscard]] NodeArray<Real> lagrange_values(const Real& x) const {
    return polmesh::lagrange_values(nodes, barycentric, x);
  }
};

template <class Real>
struct ReferenceElement {
  ElementRule<Real> exact;
  ElementRule<Rough<Real>> rough;  ///< empty for a double
};

template <class Real>
using ElementPointer = std::shared_ptr<const ReferenceElement<Real>>;

/// The Gauss–Lobatto element of order + 1 nodes. It is built once.
template <class Real>
ElementPointer<Real> regular_element(int order);

/// The element at the origin, for functions x^s u(x) with u a polynomial and 0 < s ≤ 1.
/// Its Gauss–Radau–Jacobi nodes end at 1 and avoid 0. Its weights hold the factor x^(2s), so they
/// integrate products of the u, and these divided by x, exactly up to degree 2·order − 1.
template <class Real>
ElementPointer<Real> origin_element(int order, const Real& s);

}  // namespace polmesh
