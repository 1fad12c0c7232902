#include "polmesh/systems/core/coulomb_kernel.hpp"

namespace polmesh {

CoulombKernel::CoulombKernel(const GradedHamiltonian<double>& H, int k)
    : nodes_(H.nodes_per_element()),
      size_(H.elements() * (nodes_ - 1) + 1),
      scales_(H.size()),
      band_(size_ * nodes_) {
  for (std::size_t i = 0; i < H.size(); ++i) {
    // The origin element's values lack the factor r/r₁.
    scales_[i] = std::sqrt(2.0 * k + 1) * (i < nodes_ ? H.inverse_width(0) : H.inverse_r()[i]);
  }
  for (std::size_t e = 0; e < H.elements(); ++e) add_element(H, e, k);
  factor();
}

void CoulombKernel::add_element(const GradedHamiltonian<double>& H, std::size_t e, int k) {
  const ElementRule<double>& rule = H.element(e).exact;
  const std::size_t first = e * (nodes_ - 1);
  const auto add_point = [&](const NodeArray<double>& slopes, double weight) {
    for (std::size_t i = 0; i < nodes_; ++i) {
      for (std::size_t j = 0; j <= i; ++j)
        at(first + i, first + j) += weight * slopes[i] * slopes[j];
    }
  };
  double weight_at_origin = 1;
  NodeArray<double> slopes(nodes_);
  for (std::size_t p = 0; p < nodes_; ++p) {
    for (std::size_t i = 0; i < nodes_; ++i)
      slopes[i] = rule.slopes[p * nodes_ + i] * H.inverse_width(e);
    slopes[p] += H.local_kappa(k, e) * H.inverse_r()[e * nodes_ + p];
    add_point(slopes, H.weights()[e * nodes_ + p]);
    if (e == 0) weight_at_origin -= rule.weights[p] / square(rule.nodes[p]);
  }
  // A Y does not vanish at r = 0, where the origin element's rule has no point.
  if (e == 0)
    add_point(rule.lagrange_values(0), weight_at_origin * square(k + 1.0) * H.inverse_width(0));
}

void CoulombKernel::factor() {
  NodeArray<double> scaled(size_);  // L D of the row at hand
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t j = start_of(i); j <= i; ++j) {
      double entry = at(i, j);
      for (std::size_t p = std::max(start_of(i), start_of(j)); p < j; ++p)
        entry -= scaled[p] * at(j, p);
      scaled[j] = entry;
      at(i, j) = j < i ? entry * at(j, j) : 1 / entry;
    }
  }
}

void CoulombKernel::apply(NodeArray<double>& values, std::size_t count) const {
  if (count == 0) return;
  NodeArray<double> Y(size_ * count);
  const auto row_of = [&](std::size_t stored) { return &Y[(stored - stored / nodes_) * count]; };
  const auto add = [count](double* __restrict to, double factor, const double* __restrict from) {
    for (std::size_t c = 0; c < count; ++c) to[c] = multiply_add(factor, from[c], to[c]);
  };
  for (std::size_t i = 0; i < scales_.size(); ++i) add(row_of(i), scales_[i], &values[i * count]);
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t j = start_of(i); j < i; ++j) add(&Y[i * count], -at(i, j), &Y[j * count]);
  }
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t c = 0; c < count; ++c) Y[i * count + c] *= at(i, i);
  }
  for (std::size_t i = size_; i-- > 0;) {
    for (std::size_t j = start_of(i); j < i; ++j) add(&Y[j * count], -at(i, j), &Y[i * count]);
  }
  std::ranges::fill(values, 0.0);
  for (std::size_t i = 0; i < scales_.size(); ++i) add(&values[i * count], scales_[i], row_of(i));
}

// A charge at one edge has the same potential inside that edge as any other charge beyond it, but
// for a factor. Likewise outside.
auto CoulombKernel::separated() const -> Separated {
  NodeArray<double> inner(scales_.size());
  NodeArray<double> outer(scales_.size());
  inner.back() = 1;
  outer[nodes_] = 1;
  apply(inner, 1);
  apply(outer, 1);
  rescale(outer, 1 / outer.back());
  return {within_elements(), std::move(inner), std::move(outer)};
}

std::vector<SmallMatrix<double>> CoulombKernel::within_elements() const {
  std::vector<SmallMatrix<double>> blocks(scales_.size() / nodes_, {nodes_, nodes_});
  for (std::size_t e = 0; e < blocks.size(); ++e) {
    NodeArray<double> values(scales_.size() * nodes_);
    double* own = &values[e * nodes_ * nodes_];
    for (std::size_t i = 0; i < nodes_; ++i) own[i * nodes_ + i] = 1;
    apply(values, nodes_);
    for (std::size_t i = 0; i < nodes_; ++i) std::copy_n(&own[i * nodes_], nodes_, blocks[e][i]);
  }
  return blocks;
}

}  // namespace polmesh
