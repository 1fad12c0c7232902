#include "polmesh/fields/second_order/resolved_lines.hpp"

namespace polmesh {
namespace {

arma::mat denominators(const arma::vec& middle, double detuning, const arma::vec& end) {
  arma::mat result(middle.size(), end.size());
  for (arma::uword n = 0; n < end.size(); ++n) result.col(n) = middle + (detuning - end[n]);
  return result;
}

}  // namespace

arma::cx_mat divided(arma::cx_mat x, const arma::mat& denominators, int exponent) {
  for (arma::uword i = 0; i < x.size(); ++i) {
    if (x[i] != 0.0) x[i] *= 1 / power(denominators[i], exponent);
  }
  return x;
}

Drive::Drive(const arma::mat& tensor, const Manifold& middle, const Manifold& end,
             const Components& factors)
    : absorbing(weighted(tensor, middle.labels, end.labels, factors)),
      emitting(weighted(tensor, middle.labels, end.labels, adjoint(factors))) {}

ResolvedLines::ResolvedLines(const Manifold& middle, const Level& k, const Manifold& bra,
                             const Level& a, const Manifold& ket, const Level& b,
                             const std::array<double, 2>& detunings)
    : absorption(denominators(middle.energies_from(k), detunings[0], ket.energies_from(b))),
      emission(denominators(middle.energies_from(k), detunings[1], bra.energies_from(a))) {}

arma::cx_mat ResolvedLines::amplitude(const Drive& V, int power) const {
  return V.absorbing.t() * divided(V.absorbing, absorption, power) +
         divided(V.emitting, emission, power).t() * V.emitting;
}

arma::vec ResolvedLines::admixtures(const Drive& V) const {
  return arma::sum(squared_moduli(divided(V.absorbing, absorption, 1)) +
                   squared_moduli(divided(V.emitting, emission, 1)))
      .t();
}

arma::vec ResolvedLines::least_detunings(const Drive& V, double least_coupling) const {
  arma::vec least(absorption.n_cols, arma::fill::value(HUGE_VAL));
  for (arma::uword i = 0; i < absorption.size(); ++i) {
    double& own = least[i / absorption.n_rows];
    if (std::abs(V.absorbing[i]) > least_coupling) own = std::min(own, std::abs(absorption[i]));
    if (std::abs(V.emitting[i]) > least_coupling) own = std::min(own, std::abs(emission[i]));
  }
  return least;
}

Uncertain uncertainty_of_line(Manifolds& manifolds, const Level& k, const Level& b, Uncertain gap) {
  for (const Level& level : {k, b}) {
    if (level.twice_J() == 0) continue;
    Structure& structure = manifolds.structure(level);
    if (manifolds.zeeman() != 0) {
      for (const auto& [g, matrix] : structure.moment())
        gap += Wide(manifolds.zeeman() * largest_entry(*matrix)) * g;
    }
    const int lowest_F = std::abs(level.twice_J() - structure.basis().twice_I);
    gap += structure.hyperfine().element(level, level, lowest_F);
  }
  if (manifolds.with_spin != nullptr)
    gap += manifolds.system().model_uncertainty(
        manifolds.with_spin->hyperfine_width(k) / 2,
        "hyperfine structure of " + manifolds.system().name(k));
  gap.number.value = 0.0;
  return gap;
}

}  // namespace polmesh
