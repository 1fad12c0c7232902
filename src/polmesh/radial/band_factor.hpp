// L D Lᵀ of S = V − E + A†(1/m)A. Each element's inner nodes are eliminated first, four elements at
// a time. That leaves a chain of the shared nodes, which is eliminated from the origin out.
// With a core, exchange joins all of its elements, which then make one CoreFactor at the head of
// the chain. There is no pivoting: callers refine from the true residual.
#pragma once

#include <optional>

#include "polmesh/radial/core_factor.hpp"
#include "polmesh/radial/radial_equation.hpp"

namespace polmesh {

template <class Real, class T = Real>
class BandFactor {
 public:
  using R = Rough<Real>;
  using F = decltype(in_precision<R>(T{}));

  /// The equation's Hamiltonian must outlive it.
  explicit BandFactor(const RadialEquation<Real, T>& equation);

  /// By Sylvester's law, the number of bound levels below the energy.
  [[nodiscard]] int negative_pivots() const { return negative_pivots_; }

  /// S⁻¹ of a residual, in which a shared node has one part in each element.
  [[nodiscard]] NodeArray<T> solve(const NodeArray<T>& residual) const;

 private:
  struct Link {
    F inverse_pivot;  // of an element's left node
    F factor;         // by which that node acts on the right one
  };

  struct Node {  // of a group of elements, in the notation of form_blocks()
    Lanes<R> b;
    Lanes<R> inverse_b;
    Packed<F> C;
    Packed<F> bc;
    Packed<F> c;
    Packed<F> a;
    const Packed<F>* row;  // once it is eliminated,
    Packed<F> factor;      // and by what that acts on the row at hand
  };
  using Scratch = NodeArray<Node>;

  // An element's nodes are in the order of elimination: the inner ones, the right end, the left.
  [[nodiscard]] std::size_t node(std::size_t place) const { return place + 1 < n_ ? place + 1 : 0; }
  // Row i of a group's upper triangle; its entries from i on exist.
  [[nodiscard]] std::size_t row(std::size_t group, std::size_t i) const {
    return (group * n_ * (n_ + 1) + i * (2 * n_ - i - 1)) / 2;
  }
  [[nodiscard]] F entry(std::size_t element, std::size_t i, std::size_t j) const {
    return lane_of(blocks_[row(element / kLanes, std::min(i, j)) + std::max(i, j)],
                   element % kLanes);
  }

  [[nodiscard]] std::size_t head_elements() const { return head_ ? head_->elements() : 0; }

  void form_blocks(const RadialEquation<Real, T>& equation, std::size_t group, Scratch& scratch);
  void factor_head(const Exchange& exchange);
  void eliminate_inner_nodes(std::size_t group, Scratch& scratch);
  void factor_chain(const std::optional<T>& sigma);
  void forward(std::size_t group, const NodeArray<F>& values, Packed<F>* x) const;
  void backward(std::size_t group, Packed<F>* x, NodeArray<F>& values) const;
  F solve_chain(NodeArray<Packed<F>>& x, F carried) const;

  const GradedHamiltonian<Real>& H_;
  std::size_t n_;
  std::size_t groups_;
  NodeArray<Packed<F>> blocks_;
  std::optional<CoreFactor<F>> head_;
  NodeArray<Link> links_;
  F last_inverse_{};  // 0 holds the last node at zero
  int negative_pivots_ = 0;
};

/// How many levels of the wave `kappa` lie below `energy` on this mesh.
template <class Real>
int levels_below(const GradedHamiltonian<Real>& H, int kappa, double energy) {
  return BandFactor<Real>(RadialEquation<Real>(H, kappa, energy)).negative_pivots();
}

}  // namespace polmesh
