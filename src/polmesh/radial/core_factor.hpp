// L D Lᵀ of a local operator plus a core's exchange, real or complex, in all nodes of the core but
// the last, which it shares with what follows. There is no pivoting.
//
// The elements are eliminated from the origin out. All that those inside an edge know of a function
// outside is its value at the edge, and one integral for each term of the exchange. So what they
// leave behind is a small symmetric matrix in these few numbers.
#pragma once

#include <algorithm>

#include "polmesh/radial/exchange.hpp"

namespace polmesh {

/// Added to a pivot, so that none is exactly zero.
inline constexpr double kLeastPivot = 1e-100;

template <class F>
class CoreFactor {
 public:
  /// `local(e, i, j)` is the local operator's entry in element e, for j ≥ i. The exchange must
  /// outlive it.
  template <class Local>
  CoreFactor(const Exchange& exchange, const Local& local)
      : exchange_(exchange), n_(exchange.nodes()), terms_(exchange.terms()) {
    Inside inside{F{}, {1, terms_}, {terms_, terms_}};
    steps_.reserve(exchange.elements.size());
    for (std::size_t e = 0; e < exchange.elements.size(); ++e) {
      Equations equations{{n_, n_}, {n_, terms_}};
      for (std::size_t i = 0; i < n_; ++i) {
        for (std::size_t j = i; j < n_; ++j) equations.nodes[i][j] = local(e, i, j);
      }
      add_exchange(exchange.elements[e], inside, equations);
      steps_.push_back(eliminated(equations, inside));
    }
    last_pivot_ = inside.edge;
  }

  [[nodiscard]] std::size_t elements() const { return steps_.size(); }
  [[nodiscard]] int negative_pivots() const { return negative_pivots_; }
  /// What the other nodes leave on the last one's diagonal.
  [[nodiscard]] F last_pivot() const { return last_pivot_; }

  /// L⁻¹ of a residual, with a row for each element.
  [[nodiscard]] SmallMatrix<F> forward(const NodeArray<F>& residual) const {
    SmallMatrix<F> x(elements(), n_);
    SmallMatrix<F> from_inside(1, terms_);
    for (std::size_t e = 0; e < elements(); ++e) {
      F* values = x[e];
      std::copy_n(&residual[e * n_], n_, values);
      exchange_.elements[e].outer.by_term.add_rows_to(values, from_inside[0]);
      if (e > 0) values[0] += x[e - 1][n_ - 1];
      for (std::size_t i = 1; i < n_; ++i) {
        F sum = values[i];
        for (std::size_t k = 0; k < i; ++k)
          sum = multiply_add(steps_[e].on_nodes[i][k], values[k], sum);
        values[i] = sum;
      }
      steps_[e].on_terms.add_rows_to(from_inside[0], values);
    }
    return x;
  }

  /// From the result of forward() and the solution at the last node, to that in all of the core.
  void backward(const SmallMatrix<F>& x, F edge, NodeArray<F>& solution) const {
    SmallMatrix<F> found(elements(), n_);
    SmallMatrix<F> from_outside(1, terms_);
    for (std::size_t e = elements(); e-- > 0;) {
      const Step& step = steps_[e];
      F* values = found[e];
      step.on_terms_transposed.add_rows_to(values, from_outside[0]);
      for (std::size_t k = 0; k + 1 < n_; ++k) values[k] += x[e][k] * step.inverse_pivots[k];
      values[n_ - 1] = edge;
      for (std::size_t k = n_ - 1; k-- > 0;) {
        F sum = values[k];
        for (std::size_t i = n_ - 1; i > k; --i)
          sum = multiply_add(step.on_nodes[i][k], values[i], sum);
        values[k] = sum;
      }
      edge = values[0];
      exchange_.elements[e].outer.by_node.add_rows_to(from_outside[0], values);
      std::copy_n(values, n_, &solution[e * n_]);
    }
  }

 private:
  /// What the elements inside an edge leave behind.
  struct Inside {
    F edge;
    SmallMatrix<F> edge_with_terms;
    SmallMatrix<F> terms;
  };

  /// The rows of an element's nodes.
  struct Equations {
    SmallMatrix<F> nodes;  // only its upper triangle has a meaning
    SmallMatrix<F> terms;  // with the integrals over all elements further out
  };

  /// The factors by which each eliminated node k of an element acts on what comes after it.
  struct Step {
    NodeArray<F> inverse_pivots;
    SmallMatrix<F> on_nodes;  // [i][k], for i > k
    SmallMatrix<F> on_terms;  // [k][term]
    SmallMatrix<F> on_terms_transposed;
  };

  // The integrals that the inside knows of are this element's own, plus those further out.
  void add_exchange(const Exchange::Element& element, const Inside& inside,
                    Equations& equations) const {
    std::copy_n(inside.edge_with_terms[0], terms_, equations.terms[0]);
    equations.terms.add_product(element.outer.by_node, inside.terms);
    equations.nodes.add_product(equations.terms, element.outer.by_term);
    equations.nodes[0][0] += inside.edge;
    for (std::size_t t = 0; t < terms_; ++t)
      equations.nodes[0][0] += element.outer.by_node[0][t] * inside.edge_with_terms[0][t];
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t j = 0; j < n_; ++j) equations.nodes[i][j] += F(element.within[i][j]);
      for (std::size_t t = 0; t < terms_; ++t)
        equations.terms[i][t] += F(element.inner.by_node[i][t]);
    }
  }

  // Each row is finished from those above it. The last one then belongs to the next edge.
  Step eliminated(Equations& equations, Inside& inside) {
    const std::size_t last = n_ - 1;
    NodeArray<F> inverses(last);
    SmallMatrix<F> on_nodes(n_, n_);
    SmallMatrix<F> on_terms(n_, terms_);
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t k = 0; k < i; ++k) on_nodes[i][k] = -equations.nodes[k][i] * inverses[k];
      equations.nodes.add_rows_to(equations.nodes[i], on_nodes[i], i);
      equations.terms.add_rows_to(equations.terms[i], on_nodes[i], i);
      if (i == last) break;
      const F inverse = inverses[i] = reciprocal(equations.nodes[i][i] + F(kLeastPivot));
      negative_pivots_ += static_cast<int>(real_part(inverse) < 0.0);
      for (std::size_t t = 0; t < terms_; ++t) on_terms[i][t] = -equations.terms[i][t] * inverse;
    }
    SmallMatrix<F> transposed = on_terms.transposed();
    inside.terms.add_product(transposed, equations.terms);
    std::copy_n(equations.terms[last], terms_, inside.edge_with_terms[0]);
    inside.edge = equations.nodes[last][last];
    return {std::move(inverses), std::move(on_nodes), std::move(on_terms), std::move(transposed)};
  }

  const Exchange& exchange_;
  std::size_t n_;
  std::size_t terms_;
  std::vector<Step> steps_;
  F last_pivot_{};
  int negative_pivots_ = 0;
};

}  // namespace polmesh
