#include "polmesh/fields/eigenstates.hpp"

#include "polmesh/numeric/jacobi.hpp"

namespace polmesh {
namespace {

// Two states within this fraction of the largest shift count as degenerate, as they are by
// symmetry.
constexpr double kDegenerateShifts = 1e-12;
// A smaller weight in an eigenstate is lost in the rounding of the larger ones.
constexpr double kLeastWeight = kMatrixRounding;

Eigenstates diagonalized(const Hamiltonian& H, arma::cx_mat V) {
  if (!V.is_finite()) fail("the field is on a resonance between two sublevels");
  const arma::vec& energies = H.energies;
  auto [shifts, vectors] = diagonalize(energies, std::move(V));
  const arma::mat overlaps =
      arma::abs(H.labelled_states.is_empty() ? vectors : H.labelled_states.t() * vectors);
  if (arma::all(arma::square(overlaps.diag()) > 0.5)) return {shifts, vectors};
  const arma::uvec columns = one_to_one(overlaps);
  return {(energies(columns) - energies) + shifts(columns), vectors.cols(columns)};
}

double gap_between(const Eigenstates& states, const arma::vec& energies, arma::uword m,
                   arma::uword n) {
  return (energies[n] - energies[m]) + (states.shifts[n] - states.shifts[m]);
}

// First-order perturbation theory in a change of H, which moves the labels' own energies too.
// `mixing` starts as that change.
void perturb(Eigenstates& states, const arma::vec& energies, arma::cx_mat mixing,
             const arma::vec& of_labels) {
  // What is the same for all states turns none.
  const double common = std::real(mixing[0]);
  mixing.diag() -= common;
  if (largest_entry(mixing) <= kMatrixRounding * std::abs(common)) {
    states.shifts += common - of_labels;
    return;
  }
  // Without light or a static field the states are the manifold's own.
  const bool are_mixed = !states.vectors.is_diagmat();
  if (are_mixed) mixing = states.vectors.t() * mixing * states.vectors;
  const arma::vec first_order = common + arma::real(mixing.diag());
  const double noise = kDegenerateShifts * arma::abs(states.shifts).max();
  for (arma::uword n = 0; n < mixing.n_cols; ++n) {
    for (arma::uword m = 0; m < mixing.n_rows; ++m) {
      if (mixing.at(m, n) == 0.0) continue;
      const double gap = gap_between(states, energies, m, n);
      const bool is_apart = std::abs(gap) > noise + 4 * kEpsilon<double> * std::abs(energies[n]);
      // No amplitude exceeds 1, however close the two states are.
      mixing.at(m, n) *= is_apart ? gap / (square(gap) + std::norm(mixing.at(m, n))) : 0;
    }
  }
  states.shifts += first_order - of_labels;
  if (are_mixed) mixing = states.vectors * mixing;
  double largest = 0;
  for (arma::uword i = 0; i < mixing.size(); ++i) {
    const double weight = std::norm(states.vectors[i]) + kLeastWeight;
    if (std::norm(mixing[i]) > largest * weight) largest = std::norm(mixing[i]) / weight;
    states.vectors[i] += mixing[i];
  }
  states.rotation = std::sqrt(largest);
}

// Adds the energies of the beams that trap, or else those of all other causes.
void add_energies(arma::cx_mat& sum, const AppliedFields& fields, bool of_traps, double factor,
                  const Matrices& matrices) {
  for (const Cause cause : kCauses) {
    if (fields.traps(cause) == of_traps && !matrices.energies[cause].is_empty())
      sum += factor * matrices.energies[cause];
  }
}

}  // namespace

Solution solve(const Hamiltonian& H) {
  const arma::uword size = H.energies.size();
  Solution solution{{arma::mat(size, size), arma::vec(size)}, {}};
  for (const auto& [coefficient, matrices] : H.terms) {
    if (coefficient.value() != 0) solution.sum.add(coefficient.value(), matrices);
  }
  arma::cx_mat V(size, size);
  add_energies(V, H.fields, false, 1, solution.sum);
  if (std::ranges::any_of(H.fields.lights, &Light::is_trap) && !V.is_zero())
    solution.unlit = diagonalized(H, V);
  add_energies(V, H.fields, true, 1, solution.sum);
  solution.states = diagonalized(H, std::move(V));
  for (const Hamiltonian::Final& final : H.finals)
    solution.final_scales.push_back(final.amplitudes.coefficient.value());
  return solution;
}

void for_each_variation(const Hamiltonian& H, const Solution& central,
                        const std::function<void(const Uncertain&, const Variation&)>& visit) {
  for (const Scaled<Matrices>& term : H.terms) {
    visit(term.coefficient, [&](double step) {
      const Matrices& unit = term.matrix;
      Solution moved = central;
      moved.sum.add(step, unit);
      moved.has_other_amplitudes = !std::ranges::all_of(unit.amplitudes, &arma::cx_cube::is_empty);
      arma::cx_mat change = as_complex(moved.sum.structure);
      add_energies(change, H.fields, false, step, unit);
      if (moved.unlit) perturb(*moved.unlit, H.energies, change, moved.sum.structure.diag());
      add_energies(change, H.fields, true, step, unit);
      perturb(moved.states, H.energies, std::move(change), moved.sum.structure.diag());
      return moved;
    });
  }
  for (std::size_t k = 0; k < H.finals.size(); ++k) {
    visit(H.finals[k].amplitudes.coefficient, [&](double step) {
      Solution moved = central;
      moved.final_scales[k] += step;
      return moved;
    });
  }
}

arma::vec in_eigenstates(const arma::vec& of_each, const Solution& solution) {
  return squared_moduli(solution.states.vectors).t() * of_each;
}

// With ψ the eigenstate and n its label, the shift is ⟨n|V|ψ⟩/⟨n|ψ⟩, which is linear in V.
double part_of_shift(const Solution& solution, Cause cause, arma::uword n) {
  const auto& all = solution.sum.energies;
  if (all[cause].is_empty()) return 0;
  if (std::ranges::count(all, false, &arma::cx_mat::is_empty) == 1)
    return solution.states.shifts[n];
  const arma::cx_mat& vectors = solution.states.vectors;
  return std::real(arma::dot(all[cause].row(n), vectors.col(n)) / vectors(n, n));
}

arma::vec errors_of_shifts(const Hamiltonian& H, const Solution& solution,
                           std::optional<Cause> only) {
  arma::vec errors(H.energies.size());
  for (const Cause cause : kCauses) {
    if (only.value_or(cause) == cause) errors += H.energy_errors[cause];
  }
  return in_eigenstates(errors, solution) +
         kMatrixRounding * arma::abs(solution.states.shifts).max();
}

double error_of_weight(const Hamiltonian& H, const Solution& solution, arma::uword state,
                       const arma::vec& label, double coupling) {
  const auto amplitude = [&](arma::uword k) {
    return std::abs(arma::dot(label, solution.states.vectors.col(k)));
  };
  const double own = amplitude(state);
  double error = H.doubt_of_weights.number.error + kMatrixRounding;
  for (arma::uword k = 0; k < label.size() && coupling > 0; ++k) {
    const bool has_other_m = H.states.labels[k].twice_m != H.states.labels[state].twice_m;
    if (k == state || (has_other_m && H.fields.conserve_m())) continue;
    const double angle =
        coupling / std::max(coupling, std::abs(gap_between(solution.states, H.energies, k, state)));
    const double other = amplitude(k);
    error += angle * (2 * own * other + angle * std::abs(square(own) - square(other)));
  }
  return std::min(1.0, error);
}

}  // namespace polmesh
