#include "polmesh/fields/stark_matrix.hpp"

namespace polmesh {
namespace {

// This matrix is the columns themselves, so nothing is copied.
arma::mat columns_of(const arma::mat& matrix, const arma::span& span) {
  return {const_cast<double*>(matrix.colptr(span.a)), matrix.n_rows, span.b - span.a + 1, false,
          true};
}

}  // namespace

StarkMatrix::StarkMatrix(const StarkBasis& basis, int twice_m) {
  for (const StarkBasis::WaveBasis& wave : basis.waves) {
    waves_.push_back({arma::span(size(), size() + wave.gaps.size() - 1)});
    gaps_ = arma::join_rows(gaps_, wave.gaps.t());
    gap_uncertainties_ = arma::join_cols(gap_uncertainties_, wave.uncertainties);
    for (const int n : wave.n) {
      if (n > 0) indices_[{wave.wave.kappa(), n}] = levels_.size();
      levels_.push_back({n, wave.wave});
    }
  }
  for (const auto& [couplings, blocks] :
       {std::pair{&basis.dipoles, &WavePart::dipoles}, {&basis.moments, &WavePart::moments}}) {
    for (const auto& [to, from, reduced, uncertainty] : *couplings) {
      const double angular =
          to_double(wigner_eckart(basis.waves[to].wave, 1, basis.waves[from].wave, twice_m));
      (waves_[from].*blocks).push_back({span_of(to), angular * reduced, uncertainty});
      if (to != from)
        (waves_[to].*blocks).push_back({span_of(from), angular * reduced.t(), uncertainty});
    }
  }
}

std::optional<arma::uword> StarkMatrix::index_of(const State& level) const {
  const auto found = indices_.find({level.wave.kappa(), level.n});
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

void StarkMatrix::add_coupled(arma::mat& sum, std::size_t wave, const arma::mat& vectors,
                              const std::vector<bool>& is_empty, const StaticFields& fields) const {
  arma::mat part = columns_of(sum, waves_[wave].span);
  for (const auto& [field, blocks] : {std::pair{fields.electric, &waves_[wave].dipoles},
                                      {fields.zeeman, &waves_[wave].moments}}) {
    if (field == 0) continue;
    for (const auto& [from, elements, uncertainty] : *blocks) {
      arma::span used = from;
      while (used.a < used.b && is_empty[used.a]) ++used.a;
      while (used.a < used.b && is_empty[used.b]) --used.b;
      part += columns_of(vectors, used) *
              arma::mat(field * elements.rows(used.a - from.a, used.b - from.a));
    }
  }
}

arma::mat StarkMatrix::coupled(const arma::mat& vectors, const StaticFields& fields) const {
  const std::vector<bool> is_empty(size());
  arma::mat result(arma::size(vectors));
  for (std::size_t wave = 0; wave < waves(); ++wave)
    add_coupled(result, wave, vectors, is_empty, fields);
  return result;
}

arma::mat StarkMatrix::folded(const arma::uvec& near, double window, const StaticFields& fields) {
  if (!latest_ || latest_->window != window || !std::ranges::equal(latest_->near, near)) {
    arma::mat units(near.size(), size());
    for (arma::uword i = 0; i < near.size(); ++i) units(i, near[i]) = 1;
    arma::mat z = coupled(units, {1, 0});
    Folding folding{near, window, z.cols(near), coupled(units, {0, 1}).cols(near), {}};
    z.cols(near).zeros();
    const arma::vec energies = arma::clamp(gaps_(near), -window, window);
    arma::mat amplitudes = z;
    for (arma::uword far = 0; far < size(); ++far) {
      if (!z.col(far).is_zero()) amplitudes.col(far) /= energies - gaps_[far];
    }
    folding.second_order = coupled(amplitudes, {1, 0}).cols(near);
    folding.second_order = (folding.second_order + folding.second_order.t()) / 2;
    latest_ = std::move(folding);
  }
  arma::mat H = fields.electric * latest_->electric + fields.zeeman * latest_->magnetic +
                square(fields.electric) * latest_->second_order;
  H.diag() += gaps_(near);
  return H;
}

// The levels are taken to err all alike, and so are the elements. That is an upper bound.
arma::vec StarkMatrix::uncertainties(const arma::mat& vectors, const StaticFields& fields) const {
  constexpr double kNegligibleShare =
      1e-7;  // no level's energy is known to that share of a spacing
  arma::vec by_elements(vectors.n_rows);
  arma::vec by_gaps(vectors.n_rows);
  for (const WavePart& wave : waves_) {
    const arma::mat own = columns_of(vectors, wave.span);
    by_gaps += arma::square(own) * gap_uncertainties_(wave.span);
    for (const auto& [from, elements, uncertainty] : wave.dipoles) {
      if (uncertainty < kNegligibleShare || from.a < wave.span.a) continue;  // each pair once
      by_elements += 2 * fields.electric * uncertainty *
                     arma::sum((columns_of(vectors, from) * elements) % own, 1);
    }
  }
  return arma::sqrt(arma::square(by_gaps) + arma::square(by_elements));
}

}  // namespace polmesh
