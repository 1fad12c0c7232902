// H = gaps + F z + μ_B B × moment, for one m in a StarkBasis. It is real, and block-tridiagonal in
// l.
#pragma once

#include <map>

#include "polmesh/fields/stark_basis.hpp"

namespace polmesh {

/// Both in atomic units, and along z.
struct StaticFields {
  double electric;
  double zeeman;  ///< μ_B B
};

/// Vectors are rows here, so that the part of each wave lies together.
class StarkMatrix {
 public:
  StarkMatrix(const StarkBasis& basis, int twice_m);

  [[nodiscard]] arma::uword size() const { return gaps_.size(); }
  [[nodiscard]] const arma::rowvec& gaps() const { return gaps_; }
  [[nodiscard]] const arma::vec& gap_uncertainties() const { return gap_uncertainties_; }
  /// Its n is 0 for a pseudo-level.
  [[nodiscard]] const State& level(arma::uword index) const { return levels_[index]; }
  [[nodiscard]] std::optional<arma::uword> index_of(const State& level) const;

  [[nodiscard]] std::size_t waves() const { return waves_.size(); }
  [[nodiscard]] const arma::span& span_of(std::size_t wave) const { return waves_[wave].span; }

  /// Adds the vectors times H without its gaps, in the columns of one wave. The caller can then
  /// use those while they are in the cache. The vectors are zero wherever `is_empty` says so.
  void add_coupled(arma::mat& sum, std::size_t wave, const arma::mat& vectors,
                   const std::vector<bool>& is_empty, const StaticFields& fields) const;
  /// H among the functions `near`. The others are folded in at second order in F, as they act at
  /// energies of up to `window`.
  arma::mat folded(const arma::uvec& near, double window, const StaticFields& fields);
  /// Of the energy of each normalized vector, from those of the levels and of the elements.
  [[nodiscard]] arma::vec uncertainties(const arma::mat& vectors, const StaticFields& fields) const;

 private:
  /// It has a row for each function of the wave that it comes from.
  struct Block {
    arma::span from;
    arma::mat elements;
    double uncertainty;
  };
  /// The columns of one wave, and the blocks that lead to it.
  struct WavePart {
    arma::span span;
    std::vector<Block> dipoles{};
    std::vector<Block> moments{};
  };
  /// For unit fields.
  struct Folding {
    arma::uvec near;
    double window;
    arma::mat electric;
    arma::mat magnetic;
    arma::mat second_order;
  };

  [[nodiscard]] arma::mat coupled(const arma::mat& vectors, const StaticFields& fields) const;

  arma::rowvec gaps_;
  arma::vec gap_uncertainties_;
  std::vector<State> levels_;
  std::map<std::pair<int, int>, arma::uword> indices_;  // by κ and n
  std::vector<WavePart> waves_;
  std::optional<Folding> latest_;
};

}  // namespace polmesh
