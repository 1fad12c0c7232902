// H − E for one κ and one energy, which may be complex. See graded_hamiltonian.hpp for the
// notation.
#pragma once

#include <optional>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/radial/derivatives.hpp"
#include "polmesh/radial/exchange.hpp"

namespace polmesh {

template <class Real, class T = Real>
class RadialEquation {
 public:
  /// The last node is held at zero, unless `sigma` says what lies beyond it: see outgoing_wave.hpp.
  RadialEquation(const GradedHamiltonian<Real>& H, int kappa, const T& energy,
                 std::optional<T> sigma = {})
      : RadialEquation(H, kappa, energy, std::move(sigma), H.field().polarization(kappa)) {}
  /// That of one level.
  RadialEquation(const GradedHamiltonian<Real>& H, const State& level, const T& energy)
      : RadialEquation(H, level.wave.kappa(), energy, {}, H.field().polarization_of(level)) {}

  [[nodiscard]] const GradedHamiltonian<Real>& hamiltonian() const { return H_; }
  [[nodiscard]] int kappa() const { return kappa_; }
  [[nodiscard]] const T& energy() const { return energy_; }
  [[nodiscard]] const std::optional<T>& sigma() const { return sigma_; }
  [[nodiscard]] const Exchange* exchange() const { return exchange_; }
  [[nodiscard]] const NodeArray<T>& excess() const { return excess_; }  ///< V − E
  [[nodiscard]] const NodeArray<T>& inverse_m() const { return inverse_m_; }

  /// The q that goes with `slope`, A P, and with the source if there is one.
  [[nodiscard]] NodeArray<T> small_component(NodeArray<T> slope,
                                             const Spinor<T>* source = nullptr) const {
    const Lanes<Real> inverse_c2(H_.inverse_c2());
    set_each(slope, [&](const NodeRun& at) {
      const Packed<T> own = at(slope);
      return (source != nullptr ? multiply_add(inverse_c2, -at(source->q), own) : own) *
             at(inverse_m_);
    });
    return slope;
  }

  /// ∫ [f − (V − E) P − A†q] f_j dr for every stored node j.
  [[nodiscard]] NodeArray<T> residual(const Spinor<T>& y, const Spinor<T>* source = nullptr) const {
    NodeArray<T> result = apply_adjoint(H_, kappa_, y.q);
    set_each(result, [&](const NodeRun& at) {
      const Packed<T> local =
          multiply_add(at(excess_), -at(y.P), source != nullptr ? at(source->P) : Packed<T>{});
      return multiply_add(at(H_.weights()), local, -at(result));
    });
    for_each_exchanged(y.P, [&](std::size_t j, const T& exchanged) { result[j] -= exchanged; });
    if (sigma_) result.back() -= *sigma_ * y.P.back();
    return result;
  }

  /// ∫ [(V − E) P² + m q²] dr, which is ⟨y|H − E|y⟩ when there is no source.
  [[nodiscard]] T form(const Spinor<T>& y) const {
    T nonlocal = beyond(y);
    for_each_exchanged(y.P,
                       [&](std::size_t j, const T& exchanged) { nonlocal += exchanged * y.P[j]; });
    return nonlocal + sum_of<T>(H_.size(), [&](const NodeRun& at) {
             return multiply_add(at(excess_), square(at(y.P)), at(m_) * square(at(y.q))) *
                    at(H_.weights());
           });
  }

  /// The same with no cancellation: the scale of its rounding error.
  [[nodiscard]] double absolute_form(const Spinor<T>& y) const {
    return magnitude(beyond(y)) + rough_sum(H_.size(), [&](std::size_t i) {
             return (magnitude(excess_[i]) * square(magnitude(y.P[i])) +
                     magnitude(m_[i]) * square(magnitude(y.q[i]))) *
                    to_double(H_.weights()[i]);
           });
  }

 private:
  RadialEquation(const GradedHamiltonian<Real>& H, int kappa, const T& energy,
                 std::optional<T> sigma, const CorePolarization& polarization)
      : H_(H),
        kappa_(kappa),
        energy_(energy),
        sigma_(std::move(sigma)),
        exchange_(H.exchange(kappa)),
        excess_(H.size()),
        m_(H.size()),
        inverse_m_(H.size()) {
    const NodeArray<Real>& V = H.V(polarization);
    const Packed<T> E = in_all_lanes(energy);
    const Lanes<Real> twice_mass(H.twice_mass());
    const Lanes<Real> inverse_c2(H.inverse_c2());
    for_each_run<T>(0, H.size(), [&](const NodeRun& at) {
      const Packed<T> excess = at(V) - E;
      const Packed<T> m = multiply_add(inverse_c2, -excess, Packed<T>(twice_mass));
      at.store(excess, excess_);
      at.store(m, m_);
      at.store(reciprocal(m), inverse_m_);
    });
    std::size_t overturned = 0;
    for (const T& m : m_) overturned += static_cast<std::size_t>(to_double(real_part(m)) <= 0);
    if (overturned > 0) {
      fail("the potential rises more than 2c² above the energy, into the negative continuum");
    }
  }

  // Gives `use` each stored node j of a core, with ∫ f_j V_exchange P dr.
  template <class Use>
  void for_each_exchanged(const NodeArray<T>& P, const Use& use) const {
    if (exchange_ == nullptr) return;
    const SmallMatrix<T> exchanged = exchange_->applied_to(P);
    for (std::size_t e = 0; e < exchanged.rows(); ++e) {
      for (std::size_t j = 0; j < exchanged.columns(); ++j)
        use(e * exchanged.columns() + j, exchanged[e][j]);
    }
  }

  [[nodiscard]] T beyond(const Spinor<T>& y) const {
    return sigma_ ? *sigma_ * square(y.P.back()) : T{};
  }

  const GradedHamiltonian<Real>& H_;
  int kappa_;
  T energy_;
  std::optional<T> sigma_;
  const Exchange* exchange_;
  NodeArray<T> excess_;
  NodeArray<T> m_;
  NodeArray<T> inverse_m_;
};

}  // namespace polmesh
