// The inhomogeneous equation (H − E) y = (1 − 𝒫) b, Eqs. (5) and (14), on the graded mesh.
#pragma once

#include <span>

#include "polmesh/solver/band_factor.hpp"
#include "polmesh/solver/bound_state.hpp"

namespace polmesh {

template <class T>
struct FirstOrder {
  Spinor<T> y;
  T sum{};               ///< b·y, Eq. (15) without its angular factor
  int levels_below = 0;  ///< below E, the excluded ones too
  double scale = 0;      ///< the magnitudes that were added to get it
};

/// Takes the excluded levels out of x.
template <class Real, class T>
void project_out(const GradedHamiltonian<Real>& H, std::span<const BoundState<Real>> excluded,
                 Spinor<T>& x) {
  for (const BoundState<Real>& level : excluded) {
    const T along = H.overlap(x, level.spinor);
    for (std::size_t i = 0; i < H.size(); ++i) {
      x.P[i] -= along * level.spinor.P[i];
      x.q[i] -= along * level.spinor.q[i];
    }
  }
}

/// The sum comes from 2 b·y − y·(H − E) y, whose error is the square of the error of y.
/// An excluded level may have the energy E itself: S is then singular only along that level, which
/// the source lacks and the projection removes.
template <class Real, class T>
FirstOrder<T> first_order(const RadialEquation<Real, T>& equation, Spinor<T> source,
                          std::span<const BoundState<Real>> excluded) {
  const GradedHamiltonian<Real>& H = equation.hamiltonian();
  const BandFactor<Real, T> factor(equation);
  project_out(H, excluded, source);

  FirstOrder<T> result;
  result.levels_below = factor.negative_pivots();
  Spinor<T>& y = result.y;
  const auto complete = [&] {
    y.q = equation.small_component(H.apply_A(equation.kappa(), y.P), &source);
  };
  y.P.resize(H.size());
  y.q = equation.small_component(y.P, &source);
  std::vector<T> change = factor.solve(equation.residual(y, &source));

  for (int step = 0; step < 12; ++step) {
    for (std::size_t i = 0; i < H.size(); ++i) y.P[i] += change[i];
    complete();
    if (!excluded.empty()) {
      project_out(H, excluded, y);
      complete();
    }
    const std::vector<T> residual = equation.residual(y, &source);
    change = factor.solve(residual);
    const T gain = H.template sum<T>([&](std::size_t i) { return residual[i] * change[i]; });
    result.scale = 2 * H.absolute_overlap(y, source) + equation.absolute_form(y);
    if (magnitude(gain) <= kEpsilon<Real> * result.scale && std::isfinite(result.scale)) {
      const T driven =
          H.template sum<T>([&](std::size_t i) { return source.P[i] * y.P[i] * H.weights()[i]; });
      result.sum = driven + driven - equation.form(y) + gain;
      return result;
    }
  }
  throw Stalled(
      "the inhomogeneous equation is singular: another level is degenerate with this energy");
}

}  // namespace polmesh
