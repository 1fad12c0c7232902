#include "polmesh/fields/manifold.hpp"

#include "polmesh/fields/terms/diamagnetic.hpp"
#include "polmesh/fields/terms/zeeman.hpp"
#include "polmesh/numeric/jacobi.hpp"
#include "polmesh/numeric/memo.hpp"

namespace polmesh {

Manifold Manifold::only(const Level& level) const {
  Manifold some{basis, centroids, {}, {}, {}};
  std::vector<arma::uword> kept;
  for (arma::uword i = 0; i < labels.size(); ++i) {
    if (labels[i].level != level) continue;
    kept.push_back(i);
    some.labels.push_back(labels[i]);
  }
  some.offsets = offsets(arma::uvec(kept));
  some.vectors = vectors.cols(arma::uvec(kept));
  return some;
}

std::vector<Level> Manifold::levels() const {
  std::vector<Level> found = basis->levels;
  std::erase_if(found, [&](const Level& level) {
    return std::ranges::count(labels, level, &Label::level) == 0;
  });
  return found;
}

arma::mat Manifold::function_of(const std::function<double(const Label&)>& value) const {
  arma::vec diagonal(basis->size());
  std::ranges::transform(basis->labels, diagonal.begin(), value);
  return vectors.t() * (vectors.each_col() % diagonal);
}

arma::vec Manifold::weights_of(const Level& level) const {
  arma::vec weights(labels.size());
  for (arma::uword i = 0; i < basis->size(); ++i) {
    if (basis->labels[i].level == level) weights += arma::square(vectors.row(i).t());
  }
  return weights;
}

arma::vec Manifold::energies_from(const Level& level) const {
  arma::vec energies = offsets;
  for (arma::uword i = 0; i < labels.size(); ++i)
    energies[i] += centroids.at(labels[i].level) - centroids.at(level);
  return energies;
}

// A state of the basis is part only of the few eigenstates that have its m.
arma::mat Manifold::between(const arma::sp_mat& matrix, const Manifold& from) const {
  const auto states_of_each = [](const Manifold& states) {
    std::vector<std::pair<arma::uword, arma::uword>> ranges;
    for (const Label& label : states.basis->labels) {
      const auto first =
          std::ranges::lower_bound(states.labels, label.twice_m, {}, &Label::twice_m);
      const auto end = std::ranges::upper_bound(states.labels, label.twice_m, {}, &Label::twice_m);
      ranges.emplace_back(first - states.labels.begin(), end - states.labels.begin());
    }
    return ranges;
  };
  const auto bras = states_of_each(*this);
  const auto kets = states_of_each(from);
  arma::mat result(labels.size(), from.labels.size());
  for (auto entry = matrix.begin(), end = matrix.end(); entry != end; ++entry) {
    for (arma::uword b = kets[entry.col()].first; b < kets[entry.col()].second; ++b) {
      const double factor = *entry * from.vectors.at(entry.col(), b);
      for (arma::uword a = bras[entry.row()].first; a < bras[entry.row()].second; ++a)
        result.at(a, b) += vectors.at(entry.row(), a) * factor;
    }
  }
  return result;
}

Structure::Structure(const SystemPointer& system, const Level& level)
    : multiplet_(system, level), hyperfine_(multiplet_) {
  for (const Level& member : multiplet_.levels())
    centroids_[member] = multiplet_.interval(multiplet_.levels().front(), member);
}

void Structure::restrict_to(const RangeOfM& range) {
  if (basis_ && range == range_) return;
  range_ = range;
  basis_.emplace(multiplet_.levels(), multiplet_.system().twice_nuclear_spin(), range);
  matrices_ = {in_basis(hyperfine_.terms())};
}

BasisTerms Structure::in_basis(const std::vector<MultipletTerm>& terms) const {
  BasisTerms result;
  for (const auto& [coefficient, matrix] : terms)
    result.push_back({coefficient, std::make_shared<arma::sp_mat>(matrix(basis()))});
  return result;
}

const BasisTerms& Structure::moment() {
  if (!matrices_.moment) {
    matrices_.moment = in_basis(magnetic_moment(multiplet_));
    for (const auto& [g, matrix] : *matrices_.moment)
      matrices_.zeeman.push_back(
          {g, std::make_shared<arma::sp_mat>(along_z(arma::mat(*matrix), basis().labels))});
  }
  return *matrices_.moment;
}

void Structure::add_magnetic_terms(BasisTerms& terms, double of_zeeman, double of_diamagnetic) {
  moment();
  for (const auto& [g, matrix] : matrices_.zeeman) terms.push_back({Wide(of_zeeman) * g, matrix});
  if (of_diamagnetic == 0) return;
  if (!matrices_.diamagnetic) matrices_.diamagnetic = in_basis(diamagnetic_terms(multiplet_));
  for (const auto& [element, matrix] : *matrices_.diamagnetic)
    terms.push_back({Wide(of_diamagnetic) * element, matrix});
}

BasisTerms Structure::terms(double zeeman) {
  BasisTerms all = matrices_.hyperfine;
  if (zeeman != 0) add_magnetic_terms(all, zeeman, square(zeeman));
  return all;
}

BasisTerms Structure::slope(double zeeman) {
  BasisTerms all;
  add_magnetic_terms(all, 1, 2 * zeeman);
  return all;
}

// Each m is solved alone. Its states never cross, so they keep the order that they have in no
// field.
Manifold Structure::diagonalized(const BasisTerms& terms) const {
  const std::vector<Label>& labels = basis().labels;
  const arma::uword size = labels.size();
  Manifold result{&basis(), {}, labels, arma::vec(size), arma::mat(size, size)};
  for (const auto& [level, energy] : centroids_) result.centroids[level] = energy.value();
  const auto dense_sum = [&](const BasisTerms& parts) {
    arma::mat sum(size, size);
    for (const auto& [coefficient, matrix] : parts) {
      for (auto entry = matrix->begin(), end = matrix->end(); entry != end; ++entry)
        sum.at(entry.row(), entry.col()) += coefficient.value() * *entry;
    }
    return sum;
  };
  const arma::mat V = dense_sum(terms);
  const arma::vec centroids = result.energies_from(basis().levels.front());
  const arma::vec in_no_field = centroids + dense_sum(matrices_.hyperfine).diag();
  for (arma::uword first = 0, end = 0; first < size; first = end) {
    while (end < size && labels[end].twice_m == labels[first].twice_m) ++end;
    const arma::span block(first, end - 1);
    const auto solved = diagonalize<double>(centroids(block), V(block, block));
    const arma::uvec places = first + arma::stable_sort_index(in_no_field(block));
    const arma::uvec order = arma::stable_sort_index(centroids(block) + solved.shifts);
    for (arma::uword k = 0; k < order.size(); ++k) {
      result.offsets[places[k]] =
          (centroids[first + order[k]] - centroids[places[k]]) + solved.shifts[order[k]];
      result.vectors(block, places[k]) = solved.vectors.col(order[k]);
    }
  }
  return result;
}

const Manifold& Structure::in_no_field() {
  if (!matrices_.in_no_field) matrices_.in_no_field = diagonalized(matrices_.hyperfine);
  return *matrices_.in_no_field;
}

void Manifolds::set(double zeeman, const RangeOfM& range) {
  if (range != range_) unit_tensors_.clear();
  if (zeeman != zeeman_ || range != range_) manifolds_.clear();
  zeeman_ = zeeman;
  range_ = range;
}

Structure& Manifolds::structure(const Level& level) {
  Structure& found =
      structures_.try_emplace(system_->multiplet(level).front(), system_, level).first->second;
  found.restrict_to(range_);
  return found;
}

const Manifold& Manifolds::of(const Level& level) {
  Structure& found = structure(level);
  return remembered(manifolds_, &found, [&] { return found.diagonalized(found.terms(zeeman_)); });
}

double Manifolds::hyperfine_width(const Level& level) {
  return remembered(hyperfine_widths_, level,
                    [&] { return polmesh::hyperfine_width(*system_, level); });
}

arma::mat Manifolds::tensor(const Manifold& to, const Level& a, int rank, const Manifold& from,
                            const Level& b) {
  return to.between(
      remembered(unit_tensors_, {a, rank, b},
                 [&] { return arma::sp_mat(unit_tensor(*to.basis, a, rank, *from.basis, b)); }),
      from);
}

}  // namespace polmesh
