#include "polmesh/radial/band_factor.hpp"

#include "polmesh/radial/element_group.hpp"

namespace polmesh {

template <class Real, class T>
BandFactor<Real, T>::BandFactor(const RadialEquation<Real, T>& equation)
    : H_(equation.hamiltonian()),
      n_(H_.nodes_per_element()),
      groups_((H_.elements() + kLanes - 1) / kLanes),
      blocks_(row(groups_, 0) + kSumsAtOnce<F>) {
  Scratch scratch(n_);
  for (std::size_t group = 0; group < groups_; ++group) form_blocks(equation, group, scratch);
  if (equation.exchange() != nullptr) factor_head(*equation.exchange());
  for (std::size_t group = head_elements() / kLanes; group < groups_; ++group)
    eliminate_inner_nodes(group, scratch);
  factor_chain(equation.sigma());
}

// Bᵀ C B + diag(W (V − E)), where B is A on the element and C = W/m. Off its diagonal B is
// D_ij = g_ij b_j/b_i, with g_ij = 1/(x_i − x_j) and the barycentric weights b. So partial
// fractions do the sum over nodes, at a cost of n² where the product would cost n³:
//   S_ij = b_i b_j g_ij [a_i − a_j + g_ij (c_i + c_j)],
//   c_i = C_i/b_i²,   a_i = c_i B_ii + Σ_(k≠i) D_ki b_k c_k/b_i.
template <class Real, class T>
[[gnu::flatten]] void BandFactor<Real, T>::form_blocks(const RadialEquation<Real, T>& equation,
                                                       std::size_t group, Scratch& scratch) {
  using Rule = ElementRule<R>;
  const ElementGroup<Real, R> elements(H_, group * kLanes);
  const auto D = elements.table(&Rule::slopes);
  const std::size_t n = n_;
  const Lanes<R> inverse_width = elements.inverse_width();
  const Lanes<R> kappa_width = elements.local_kappa(equation.kappa()) * reciprocal(inverse_width);
  Node* __restrict nodes = scratch.data();
  for (std::size_t i = 0; i < n; ++i) {
    Node& at = nodes[i];
    at.b = elements.table(&Rule::barycentric)[i];
    at.inverse_b = reciprocal(at.b);
    at.C = elements.gather(equation.inverse_m(), i) *
           (elements.table(&Rule::weights)[i] * inverse_width);
    at.bc = at.C * at.inverse_b;
    at.c = at.bc * at.inverse_b;
  }
  for (std::size_t place = 0; place < n; ++place) {
    const std::size_t i = node(place);
    const Lanes<R> centrifugal = kappa_width * elements.gather(H_.inverse_r(), i);
    const Lanes<R> own_slope = D[i * n + i];
    Packed<F> sum = nodes[i].bc * centrifugal;
    Packed<F> diagonal = nodes[i].C * (centrifugal * (centrifugal + own_slope + own_slope)) +
                         elements.gather(equation.excess(), i) * elements.gather(H_.weights(), i);
    for (std::size_t k = 0; k < n; ++k) {
      const Lanes<R> slope = D[k * n + i];
      diagonal = multiply_add(square(slope), nodes[k].C, diagonal);
      sum = multiply_add(slope, nodes[k].bc, sum);
    }
    nodes[i].a = sum * nodes[i].inverse_b;
    blocks_[row(group, place) + place] = diagonal;
  }
  const auto inverse_gaps = elements.table(&Rule::inverse_gaps);
  for (std::size_t i = 1; i < n; ++i) {
    const Node own = nodes[i];
    const auto joining = [&](std::size_t j) {
      const Lanes<R> g = inverse_gaps[i * n + j];
      return multiply_add(g, own.c + nodes[j].c, own.a - nodes[j].a) * (own.b * nodes[j].b * g);
    };
    Packed<F>* __restrict entries = &blocks_[row(group, i - 1)];
    for (std::size_t j = i + 1; j < n; ++j) entries[j - 1] = joining(j);
    entries[n - 1] = joining(0);
  }
}

template <class Real, class T>
void BandFactor<Real, T>::factor_head(const Exchange& exchange) {
  const auto place = [&](std::size_t i) { return i > 0 ? i - 1 : n_ - 1; };
  head_.emplace(exchange, [&](std::size_t e, std::size_t i, std::size_t j) {
    return entry(e, place(i), place(j));
  });
}

// Leaves 1/D on the diagonal, and D Lᵀ beside it. Each row is finished from those above it, a few
// entries at a time. They may run past its end, into what is only read.
template <class Real, class T>
[[gnu::flatten]] void BandFactor<Real, T>::eliminate_inner_nodes(std::size_t group,
                                                                 Scratch& scratch) {
  const std::size_t n = n_;
  Node* __restrict above = scratch.data();
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t pivots = std::min(i, n - 2);
    for (std::size_t k = 0; k < pivots; ++k) above[k].factor = -above[k].row[i] * above[k].row[k];
    Packed<F>* entries = &blocks_[row(group, i)];
    for (std::size_t j = i; j < n; j += kSumsAtOnce<F>) {
      std::array<Packed<F>, kSumsAtOnce<F>> sums{};
      for (std::size_t k = 0; k < pivots; ++k) {
#pragma GCC unroll 4
        for (std::size_t s = 0; s < sums.size(); ++s)
          sums[s] = multiply_add(above[k].row[j + s], above[k].factor, sums[s]);
      }
#pragma GCC unroll 4
      for (std::size_t s = 0; s < sums.size(); ++s) {
        if (j + s < n) entries[j + s] = settled(entries[j + s] + sums[s]);
      }
    }
    if (i + 2 < n) entries[i] = reciprocal(entries[i] + in_all_lanes(F(kLeastPivot)));
    above[i].row = entries;
  }
  const std::size_t first = group * kLanes;
  for (std::size_t e = std::max(first, head_elements());
       e < std::min(first + kLanes, H_.elements()); ++e) {
    for (std::size_t k = 0; k + 2 < n; ++k)
      negative_pivots_ += static_cast<int>(lane_of(real_part(above[k].row[k]), e - first) < 0.0);
  }
}

template <class Real, class T>
void BandFactor<Real, T>::factor_chain(const std::optional<T>& sigma) {
  const std::size_t right = n_ - 2;
  const std::size_t left = n_ - 1;
  // What the elements so far leave on the node that they share with the next.
  F carried = head_ ? head_->last_pivot() : F{};
  if (head_) negative_pivots_ += head_->negative_pivots();
  links_.resize(H_.elements());
  for (std::size_t e = head_elements(); e < H_.elements(); ++e) {
    const F inverse = reciprocal(carried + entry(e, left, left) + F(kLeastPivot));
    negative_pivots_ += static_cast<int>(real_part(inverse) < 0.0);
    links_[e] = {inverse, entry(e, right, left) * inverse};
    carried = entry(e, right, right) - links_[e].factor * entry(e, right, left);
  }
  if (sigma) last_inverse_ = reciprocal(carried + in_precision<R>(*sigma));
}

template <class Real, class T>
[[gnu::flatten]] void BandFactor<Real, T>::forward(std::size_t group, const NodeArray<F>& values,
                                                   Packed<F>* __restrict x) const {
  const std::size_t n = n_;
  const ElementGroup<Real, R> elements(H_, group * kLanes);
  for (std::size_t k = 0; k < n; ++k) x[k] = elements.gather(values, node(k));
  const Packed<F>* __restrict entries = &blocks_[row(group, 0)];
  for (std::size_t k = 0; k + 2 < n; entries += n - ++k) {
    const Packed<F> value = -x[k] * entries[k];
    for (std::size_t j = k + 1; j < n; ++j) x[j] = multiply_add(entries[j], value, x[j]);
  }
}

template <class Real, class T>
[[gnu::flatten]] void BandFactor<Real, T>::backward(std::size_t group, Packed<F>* __restrict x,
                                                    NodeArray<F>& values) const {
  const std::size_t n = n_;
  const Packed<F>* __restrict entries = &blocks_[row(group, n - 2)];
  for (std::size_t k = n - 2; k-- > 0;) {
    entries -= n - 1 - k;
    Packed<F> sum{};
    for (std::size_t j = n - 1; j > k; --j) sum = multiply_add(entries[j], x[j], sum);
    x[k] = (x[k] - sum) * entries[k];
  }
  const ElementGroup<Real, R> elements(H_, group * kLanes);
  for (std::size_t k = 0; k < n; ++k) elements.scatter(x[k], node(k), values);
}

// Takes the right-hand sides at the elements' ends, and leaves the solution there. `carried` is
// what the head leaves on the first of them, whose solution it returns.
template <class Real, class T>
auto BandFactor<Real, T>::solve_chain(NodeArray<Packed<F>>& x, F carried) const -> F {
  const auto end_of = [&](std::size_t e, std::size_t place) {
    return lane_of(x[e / kLanes * n_ + place], e % kLanes);
  };
  NodeArray<F> shared(groups_ * kLanes + 1);
  for (std::size_t e = head_elements(); e < H_.elements(); ++e) {
    shared[e] = carried + end_of(e, n_ - 1);
    carried = end_of(e, n_ - 2) - links_[e].factor * shared[e];
  }
  shared[H_.elements()] = carried * last_inverse_;
  for (std::size_t e = H_.elements(); e-- > head_elements();)
    shared[e] = shared[e] * links_[e].inverse_pivot - links_[e].factor * shared[e + 1];
  for (std::size_t group = head_elements() / kLanes; group < groups_; ++group) {
    const F* at = &shared[group * kLanes];
    x[group * n_ + n_ - 1] = side_by_side(at[0], at[1], at[2], at[3]);
    x[group * n_ + n_ - 2] = side_by_side(at[1], at[2], at[3], at[4]);
  }
  return shared[head_elements()];
}

template <class Real, class T>
NodeArray<T> BandFactor<Real, T>::solve(const NodeArray<T>& residual) const {
  const std::size_t n = n_;
  NodeArray<F> values(residual.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = in_precision<R>(residual[i]);
  for (std::size_t i = n; i < values.size(); i += n) {  // the parts cancel, so add before rounding
    values[i] = in_precision<R>(residual[i - 1] + residual[i]);
    values[i - 1] = F{};
  }
  const SmallMatrix<F> head = head_ ? head_->forward(values) : SmallMatrix<F>(0, 0);
  NodeArray<Packed<F>> x(groups_ * n);
  for (std::size_t group = head_elements() / kLanes; group < groups_; ++group)
    forward(group, values, &x[group * n]);
  const F edge = solve_chain(x, head_ ? head[head_elements() - 1][n - 1] : F{});
  for (std::size_t group = head_elements() / kLanes; group < groups_; ++group)
    backward(group, &x[group * n], values);
  if (head_) head_->backward(head, edge, values);
  return in_precision<Real>(std::move(values));
}

template class BandFactor<double>;
template class BandFactor<Extended>;
template class BandFactor<Wide>;
template class BandFactor<double, Complex<double>>;
template class BandFactor<Extended, Complex<Extended>>;
template class BandFactor<Wide, Complex<Wide>>;

}  // namespace polmesh
