// The exchange operator of a frozen core, between the Lagrange functions of the core's elements.
//
// Its kernel is a sum of terms P(r) r_<^k/r_>^(k+1) P(r′), one for each shell and multipole k.
// Between two different elements each term is a function of the inner radius times one of the
// outer. So the operator joins all elements, and yet its cost only grows in proportion to their
// number.
#pragma once

#include <vector>

#include "polmesh/numeric/small_matrix.hpp"

namespace polmesh {

struct Exchange {
  /// One of the two functions of each term, integrated with each Lagrange function of an element.
  struct Side {
    explicit Side(SmallMatrix<double> table)
        : by_node(std::move(table)), by_term(by_node.transposed()) {}

    SmallMatrix<double> by_node;
    SmallMatrix<double> by_term;
  };

  /// The block between an element and one further out is inner.by_node of the first, times
  /// outer.by_term of the second.
  struct Element {
    SmallMatrix<double> within;  ///< symmetric
    Side inner;
    Side outer;
  };

  [[nodiscard]] std::size_t nodes() const { return elements.front().within.rows(); }
  [[nodiscard]] std::size_t terms() const { return elements.front().inner.by_term.rows(); }

  /// ∫ f_j V_exchange P dr, with a row for each element and a column for each of its nodes j.
  template <class T>
  [[nodiscard]] SmallMatrix<T> applied_to(const NodeArray<T>& P) const {
    SmallMatrix<T> result(elements.size(), nodes());
    SmallMatrix<T> from_inside(1, terms());
    SmallMatrix<T> from_outside(1, terms());
    for (std::size_t e = 0; e < elements.size(); ++e) {
      const T* values = &P[e * nodes()];
      elements[e].within.add_rows_to(result[e], values);
      elements[e].outer.by_term.add_rows_to(result[e], from_inside[0]);
      elements[e].inner.by_node.add_rows_to(from_inside[0], values);
    }
    for (std::size_t e = elements.size(); e-- > 0;) {
      elements[e].inner.by_term.add_rows_to(result[e], from_outside[0]);
      elements[e].outer.by_node.add_rows_to(from_outside[0], &P[e * nodes()]);
    }
    return result;
  }

  std::vector<Element> elements;  ///< from the origin out
};

}  // namespace polmesh
