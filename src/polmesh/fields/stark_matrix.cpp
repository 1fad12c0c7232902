#include "polmesh/fields/stark_matrix.hpp"

namespace polmesh {

StarkMatrix::StarkMatrix(const StarkBasis& basis, int twice_m) {
  std::vector<arma::span> spans;
  for (const StarkBasis::WaveBasis& wave : basis.waves) {
    spans.emplace_back(size(), size() + wave.gaps.size() - 1);
    gaps_ = arma::join_rows(gaps_, wave.gaps.t());
    gap_uncertainties_ = arma::join_cols(gap_uncertainties_, wave.uncertainties);
    for (const int n : wave.n) {
      if (n > 0) indices_[{wave.wave.kappa(), n}] = levels_.size();
      levels_.push_back({n, wave.wave});
    }
  }
  const auto blocks_of = [&](const std::vector<StarkBasis::Coupling>& couplings) {
    std::vector<Block> blocks;
    blocks.reserve(couplings.size());
    for (const auto& [to, from, reduced, uncertainty] : couplings) {
      const double angular =
          to_double(wigner_eckart(basis.waves[to].wave, 1, basis.waves[from].wave, twice_m));
      blocks.push_back({spans[to], spans[from], angular * reduced, uncertainty});
    }
    return blocks;
  };
  dipoles_ = blocks_of(basis.dipoles);
  moments_ = blocks_of(basis.moments);
}

std::optional<arma::uword> StarkMatrix::index_of(const State& level) const {
  const auto found = indices_.find({level.wave.kappa(), level.n});
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

arma::mat StarkMatrix::coupled(const arma::mat& vectors, const StaticFields& fields) const {
  arma::mat result(arma::size(vectors));
  const auto add = [&](const arma::span& to, const arma::span& from, const arma::mat& elements) {
    // These two matrices are the columns themselves, so nothing is copied.
    const arma::mat given(const_cast<double*>(vectors.colptr(from.a)), vectors.n_rows,
                          elements.n_rows, false, true);
    arma::mat part(result.colptr(to.a), result.n_rows, elements.n_cols, false, true);
    part += given * elements;
  };
  for (const auto& [field, blocks] :
       {std::pair{fields.electric, &dipoles_}, {fields.zeeman, &moments_}}) {
    if (field == 0) continue;
    for (const Block& block : *blocks) {
      add(block.from, block.to, field * block.elements);
      if (block.to.a != block.from.a) add(block.to, block.from, field * block.elements.t());
    }
  }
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
  for (const Block& block : dipoles_) {
    if (block.uncertainty < kNegligibleShare) continue;
    by_elements += 2 * fields.electric * block.uncertainty *
                   arma::sum((vectors.cols(block.to.a, block.to.b) * block.elements) %
                                 vectors.cols(block.from.a, block.from.b),
                             1);
  }
  return arma::sqrt(arma::square(arma::square(vectors) * gap_uncertainties_) +
                    arma::square(by_elements));
}

}  // namespace polmesh
