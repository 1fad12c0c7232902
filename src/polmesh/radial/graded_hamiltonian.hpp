// The radial equations on the graded mesh, with the small component eliminated.
//
// With A = d/dr + κ/r, q = cQ, ε = 1/c² and m(r) = 2μ + ε(E − V), the equation (H − E) y = (f, g)
// is
//
//     (V − E) P + A†q = f,      q = (A P − ε g)/m.
//
// No 2c² is left to cancel, and ε = 0 with κ = −(l + 1) is the Schrödinger equation.
//
// A function is stored element by element, so a node that two elements share stands twice: P is
// continuous there and q need not be. In the origin element the factor (r/r₁)^s is left out of the
// values and put into the weights, which turns κ into κ + s and changes nothing else.
#pragma once

#include <algorithm>
#include <array>
#include <list>
#include <map>
#include <tuple>
#include <vector>

#include "polmesh/radial/grading.hpp"
#include "polmesh/radial/photon_waves.hpp"
#include "polmesh/radial/reference_element.hpp"
#include "polmesh/radial/spinor.hpp"

namespace polmesh {

/// Takes a function's values at the nodes to its value at one radius.
template <class Real>
struct Interpolation {
  std::size_t first = 0;
  NodeArray<Real> weights;  ///< none beyond the mesh

  [[nodiscard]] Real operator()(const NodeArray<Real>& values) const {
    Real sum(0.0);
    for (std::size_t i = 0; i < weights.size(); ++i) sum += weights[i] * values[first + i];
    return sum;
  }
};

template <class Real>
class GradedHamiltonian {
 public:
  /// `field` must outlive it.
  GradedHamiltonian(const CentralField& field, const Grading& grading)
      : field_(field),
        edges_(grading.edges),
        nodes_(grading.order + 1),
        exponent_(as<Real>(grading.exponent)),
        inverse_c2_(as<Real>(field.inverse_c2())),
        twice_mass_(as<Real>(2.0 * field.mass())),
        origin_(origin_element(grading.order, exponent_)),
        regular_(regular_element<Real>(grading.order)) {
    const std::size_t elements = grading.edges.size() - 1;
    for (auto* values : {&r_, &inverse_r_, &weights_, &V_}) values->resize(elements * nodes_);
    inverse_widths_.resize(elements);
    for (std::size_t e = 0; e < elements; ++e) {
      const Real width = Real(grading.edges[e + 1]) - grading.edges[e];
      const ElementRule<Real>& rule = element(e).exact;
      inverse_widths_[e] = 1.0 / width;
      for_each_run<Real>(0, nodes_, [&](const NodeRun& at) {
        const NodeRun here{e * nodes_ + at.first, at.count};
        here.store(multiply_add(Lanes<Real>(width), at(rule.nodes), Lanes<Real>(grading.edges[e])),
                   r_);
        here.store(Lanes<Real>(width) * at(rule.weights), weights_);
      });
    }
    set_each(inverse_r_, [&](const NodeRun& at) { return reciprocal(at(r_)); });
    if (field.is_point_coulomb()) {
      const Lanes<Real> charge(as<Real>(field.traits().origin_charge));
      set_each(V_, [&](const NodeRun& at) { return -charge * at(inverse_r_); });
    } else {
      for (std::size_t i = 0; i < size(); ++i) V_[i] = field.potential(r_[i]);
    }
    for (const double radius : field.traits().jumps) take_one_sided_limits(radius);
  }

  [[nodiscard]] const CentralField& field() const { return field_; }
  [[nodiscard]] std::size_t size() const { return r_.size(); }
  [[nodiscard]] std::size_t elements() const { return inverse_widths_.size(); }
  [[nodiscard]] std::size_t nodes_per_element() const { return nodes_; }
  [[nodiscard]] const ReferenceElement<Real>& element(std::size_t e) const {
    return e == 0 ? *origin_ : *regular_;
  }
  [[nodiscard]] const Real& inverse_width(std::size_t e) const { return inverse_widths_[e]; }
  /// The κ that A has in element e.
  [[nodiscard]] Real local_kappa(int kappa, std::size_t e) const {
    return e == 0 ? exponent_ + static_cast<double>(kappa) : Real(static_cast<double>(kappa));
  }

  [[nodiscard]] const std::vector<double>& edges() const { return edges_; }
  [[nodiscard]] const NodeArray<Real>& r() const { return r_; }
  [[nodiscard]] const NodeArray<Real>& inverse_r() const { return inverse_r_; }
  [[nodiscard]] const NodeArray<Real>& weights() const { return weights_; }
  [[nodiscard]] const NodeArray<Real>& V() const { return V_; }
  /// With what a core's polarization adds.
  [[nodiscard]] const NodeArray<Real>& V(const CorePolarization& polarization) const {
    if (polarization.strength == 0) return V_;
    const auto [sum, is_new] =
        polarized_.try_emplace({polarization.strength, polarization.cutoff}, V_);
    for (std::size_t i = 0; is_new && i < size(); ++i)
      sum->second[i] += square(square(inverse_r_[i])) * polarization.times_r4(to_double(r_[i]));
    return sum->second;
  }
  [[nodiscard]] const NodeArray<Real>& at_nodes(const CoreScreening& screening) const {
    NodeArray<Real>& values =
        screenings_[{screening.multipole, screening.strength, screening.cutoff}];
    for (std::size_t i = values.size(); i < size(); ++i)
      values.emplace_back(screening.at(to_double(r_[i])));
    return values;
  }
  [[nodiscard]] const Exchange* exchange(int kappa) const {
    return field_.exchange(static_cast<int>(nodes_) - 1, kappa);
  }
  /// The latest two are kept, since each term of a two-photon amplitude needs the same two.
  [[nodiscard]] const PhotonWaves<Real>& photon_waves(int L, const Real& k) const {
    for (const PhotonWaves<Real>& waves : photons_) {
      if (waves.L == L && waves.k == k) return waves;
    }
    if (photons_.size() == 2) photons_.pop_front();
    return photons_.emplace_back(r_, L, k);
  }
  void set_potential(NodeArray<Real> V) { V_ = std::move(V); }
  [[nodiscard]] const Real& inverse_c2() const { return inverse_c2_; }
  [[nodiscard]] const Real& twice_mass() const { return twice_mass_; }

  [[nodiscard]] Interpolation<Real> interpolation(const Real& r) const {
    if (r <= 0.0 || r >= edges_.back()) return {};
    const std::size_t e = std::min<std::size_t>(
        std::ranges::upper_bound(edges_, to_double(r)) - edges_.begin() - 1, elements() - 1);
    const Real x = (r - edges_[e]) * inverse_widths_[e];
    Interpolation<Real> at{e * nodes_, element(e).exact.lagrange_values(x)};
    if (e > 0) return at;
    const Real left_out = exp(exponent_ * log(x));
    for (Real& weight : at.weights) weight *= left_out;
    return at;
  }

  /// One node's term of overlap().
  template <class T, class U>
  [[nodiscard]] T density(const Spinor<T>& a, const Spinor<U>& b, std::size_t i) const {
    return (a.P[i] * b.P[i] + a.q[i] * b.q[i] * inverse_c2_) * weights_[i];
  }

  /// ∫ (P P' + Q Q') dr, with no complex conjugate.
  template <class T, class U>
  [[nodiscard]] T overlap(const Spinor<T>& a, const Spinor<U>& b) const {
    const Lanes<Real> inverse_c2(inverse_c2_);
    return sum_of<T>(size(), [&](const NodeRun& at) {
      return multiply_add(inverse_c2, at(a.q) * at(b.q), at(a.P) * at(b.P)) * at(weights_);
    });
  }

  /// ∫ P P' dr
  template <class T>
  [[nodiscard]] T dot(const NodeArray<T>& a, const NodeArray<T>& b) const {
    return sum_of<T>(size(), [&](const NodeRun& at) { return at(a) * at(b) * at(weights_); });
  }

  /// ∫ (|P P'| + |Q Q'|) dr, the scale of the overlap's rounding error.
  template <class T, class U>
  [[nodiscard]] double absolute_overlap(const Spinor<T>& a, const Spinor<U>& b) const {
    return rough_sum(size(), [&](std::size_t i) {
      return (magnitude(a.P[i]) * magnitude(b.P[i]) +
              magnitude(a.q[i]) * magnitude(b.q[i]) * to_double(inverse_c2_)) *
             to_double(weights_[i]);
    });
  }

  /// √dot(P, P), to a double's precision.
  [[nodiscard]] double rough_norm(const NodeArray<Real>& P) const {
    return std::sqrt(rough_sum(
        size(), [&](std::size_t i) { return square(to_double(P[i])) * to_double(weights_[i]); }));
  }

  /// |overlap()|, to a double's precision.
  [[nodiscard]] double rough_overlap(const Spinor<Real>& a, const Spinor<Real>& b) const {
    return std::abs(rough_sum(size(), [&](std::size_t i) {
      return (to_double(a.P[i]) * to_double(b.P[i]) +
              to_double(a.q[i]) * to_double(b.q[i]) * to_double(inverse_c2_)) *
             to_double(weights_[i]);
    }));
  }

 private:
  // Where V jumps at an edge, each side gets its own value, extrapolated from just beside it.
  void take_one_sided_limits(double radius) {
    constexpr double kBeside = 1e-13;  // of the radius: more than the error of the edge's place
    const std::size_t e = std::ranges::lower_bound(edges_, radius) - edges_.begin();
    if (e == 0 || e >= elements() || edges_[e] != radius) return;
    for (const auto& [node, side] : {std::pair{e * nodes_ - 1, -kBeside}, {e * nodes_, kBeside}})
      V_[node] =
          2 * field_.potential(radius * (1 + side)) - field_.potential(radius * (1 + 2 * side));
  }

  const CentralField& field_;
  std::vector<double> edges_;
  std::size_t nodes_;
  Real exponent_;
  Real inverse_c2_;
  Real twice_mass_;
  ElementPointer<Real> origin_;
  ElementPointer<Real> regular_;
  NodeArray<Real> inverse_widths_;
  NodeArray<Real> r_;
  NodeArray<Real> inverse_r_;
  NodeArray<Real> weights_;
  NodeArray<Real> V_;
  mutable std::map<std::pair<double, double>, NodeArray<Real>> polarized_;  // by α and ρ
  mutable std::map<std::tuple<int, double, double>, NodeArray<Real>> screenings_;
  mutable std::list<PhotonWaves<Real>> photons_;
};

}  // namespace polmesh
