#include "polmesh/one_electron/stark/stark_matrix.hpp"

namespace polmesh {
namespace {

// This matrix is the columns themselves, so nothing is copied.
arma::mat columns_of(const arma::mat& matrix, const arma::span& span) {
  return {const_cast<double*>(matrix.colptr(span.a)), matrix.n_rows, span.b - span.a + 1, false,
          true};
}

}  // namespace

StarkMatrix::StarkMatrix(const StarkBasis& basis) {
  for (const StarkBasis::WaveBasis& wave : basis.waves) {
    waves_.push_back({arma::span(size(), size() + wave.gaps.size() - 1)});
    gaps_ = arma::join_rows(gaps_, wave.gaps.t());
    gap_uncertainties_ = arma::join_cols(gap_uncertainties_, wave.uncertainties);
    for (const int n : wave.n) {
      if (n > 0) indices_[level_of({n, wave.wave})] = levels_.size();
      levels_.push_back({n, wave.wave});
    }
  }
  diagonals_.fill(arma::rowvec(size()));
  for (auto [term, to, from, elements, uncertainty] : basis.couplings) {
    if (to == from) {
      diagonals_.at(term)(span_of(to)) = elements.diag().t();
      elements.diag().zeros();
      if (term == kZeeman) continue;  // Within one wave the moment is diagonal.
    } else {
      waves_[to].blocks.push_back({term, span_of(from), elements.t(), uncertainty});
    }
    waves_[from].blocks.push_back({term, span_of(to), std::move(elements), uncertainty});
  }
}

std::optional<arma::uword> StarkMatrix::index_of(const Level& level) const {
  const auto found = indices_.find(level);
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

arma::mat StarkMatrix::coupled(std::size_t wave, const arma::mat& vectors,
                               const Strengths& strengths) const {
  arma::mat sum(vectors.n_rows, span_of(wave).b - span_of(wave).a + 1);
  for (const auto& [term, from, elements, uncertainty] : waves_[wave].blocks) {
    if (strengths.at(term) != 0) sum += strengths.at(term) * columns_of(vectors, from) * elements;
  }
  return sum;
}

arma::mat StarkMatrix::coupled(const arma::mat& vectors, const Strengths& strengths) const {
  arma::mat result(arma::size(vectors), arma::fill::none);
  for (std::size_t wave = 0; wave < waves(); ++wave)
    result.cols(span_of(wave)) = coupled(wave, vectors, strengths);
  return result;
}

arma::mat StarkMatrix::unit_vectors(const arma::uvec& some) const {
  arma::mat units(some.size(), size());
  for (arma::uword i = 0; i < some.size(); ++i) units(i, some[i]) = 1;
  return units;
}

arma::mat StarkMatrix::among(const arma::uvec& some, const StaticFields& fields) const {
  return coupled(unit_vectors(some), fields.strengths()).cols(some) +
         arma::diagmat(diagonal(fields).cols(some));
}

arma::vec StarkMatrix::forms(const arma::mat& vectors, const arma::vec& energies,
                             const StaticFields& fields) const {
  const arma::rowvec on_diagonal = diagonal(fields);
  const arma::mat others = coupled(vectors, fields.strengths());
  arma::vec sums(energies.size());
  for (arma::uword k = 0; k < size(); ++k) {
    const arma::vec x = vectors.unsafe_col(k);
    sums += x % ((on_diagonal[k] - energies) % x + others.unsafe_col(k));
  }
  return sums;
}

arma::mat StarkMatrix::folded(const arma::uvec& near, double window, const StaticFields& fields) {
  if (!latest_ || latest_->window != window || !std::ranges::equal(latest_->near, near)) {
    const arma::mat units = unit_vectors(near);
    arma::mat z = coupled(units, {1, 0, 0});
    Folding folding{
        near,
        window,
        {z.cols(near), coupled(units, {0, 1, 0}).cols(near), coupled(units, {0, 0, 1}).cols(near)},
        {}};
    z.cols(near).zeros();
    const arma::vec energies = arma::clamp(gaps_(near), -window, window);
    arma::mat amplitudes = z;
    for (arma::uword far = 0; far < size(); ++far) {
      if (!z.col(far).is_zero()) amplitudes.col(far) /= energies - gaps_[far];
    }
    folding.second_order = coupled(amplitudes, {1, 0, 0}).cols(near);
    folding.second_order = (folding.second_order + folding.second_order.t()) / 2;
    latest_ = std::move(folding);
  }
  arma::mat H = square(fields.electric) * latest_->second_order;
  for (std::size_t term = 0; term < kStarkTerms; ++term)
    H += fields.strengths().at(term) * latest_->terms.at(term);
  H.diag() += diagonal(fields).cols(near);
  return H;
}

// The levels are taken to err all alike, and so are the elements. That is an upper bound.
arma::vec StarkMatrix::uncertainties(const arma::mat& vectors, const StaticFields& fields,
                                     const arma::uvec& exact) const {
  // No level's energy is known to this fraction of a spacing.
  constexpr double kNegligibleShare = 1e-7;
  arma::vec of_gaps = gap_uncertainties_;
  of_gaps(exact).zeros();
  arma::vec by_elements(vectors.n_rows);
  arma::vec by_gaps(vectors.n_rows);
  for (const WavePart& wave : waves_) {
    const arma::mat own = columns_of(vectors, wave.span);
    by_gaps += arma::square(own) * of_gaps(wave.span);
    for (const auto& [term, from, elements, uncertainty] : wave.blocks) {
      if (uncertainty < kNegligibleShare || from.a < wave.span.a)
        continue;  // Each pair counts once.
      by_elements += 2 * fields.electric * uncertainty *
                     arma::sum((columns_of(vectors, from) * elements) % own, 1);
    }
  }
  return arma::sqrt(arma::square(by_gaps) + arma::square(by_elements));
}

}  // namespace polmesh
