// H = gaps + F z + μ_B B × moment + the diamagnetic energy, for one m in a StarkBasis. It is real,
// and joins only waves whose l differ by 2 at most.
#pragma once

#include <map>

#include "polmesh/one_electron/stark/stark_basis.hpp"

namespace polmesh {

/// The factor of each StarkTerm.
using Strengths = std::array<double, kStarkTerms>;

/// Both are in atomic units, and lie along z.
struct StaticFields {
  double electric;
  double zeeman;  ///< μ_B B

  [[nodiscard]] Strengths strengths() const { return {electric, zeeman, square(zeeman)}; }
};

/// Vectors are rows here, so that the part of each wave lies together.
class StarkMatrix {
 public:
  explicit StarkMatrix(const StarkBasis& basis);

  [[nodiscard]] arma::uword size() const { return gaps_.size(); }
  [[nodiscard]] const arma::rowvec& gaps() const { return gaps_; }
  [[nodiscard]] const arma::vec& gap_uncertainties() const { return gap_uncertainties_; }
  /// Its n is 0 for a pseudo-level.
  [[nodiscard]] const State& level(arma::uword index) const { return levels_[index]; }
  [[nodiscard]] std::optional<arma::uword> index_of(const Level& level) const;

  [[nodiscard]] std::size_t waves() const { return waves_.size(); }
  [[nodiscard]] const arma::span& span_of(std::size_t wave) const { return waves_[wave].span; }

  [[nodiscard]] arma::rowvec diagonal(const StaticFields& fields) const {
    return gaps_ + fields.zeeman * diagonals_[kZeeman] +
           square(fields.zeeman) * diagonals_[kDiamagnetic];
  }
  /// H among a few functions.
  [[nodiscard]] arma::mat among(const arma::uvec& some, const StaticFields& fields) const;

  /// The vectors times H without its diagonal, in the columns of one wave.
  [[nodiscard]] arma::mat coupled(std::size_t wave, const arma::mat& vectors,
                                  const Strengths& strengths) const;
  /// x·(H − E)x for each vector x, with its own energy E.
  [[nodiscard]] arma::vec forms(const arma::mat& vectors, const arma::vec& energies,
                                const StaticFields& fields) const;

  /// H among the functions `near`. The others are folded in at second order in F, as they act at
  /// energies of up to `window`.
  arma::mat folded(const arma::uvec& near, double window, const StaticFields& fields);
  /// The uncertainty of each normalized vector's energy, from those of the elements and of all
  /// levels but the `exact` ones.
  [[nodiscard]] arma::vec uncertainties(const arma::mat& vectors, const StaticFields& fields,
                                        const arma::uvec& exact) const;

 private:
  /// It has a row for each function of the wave that it comes from.
  struct Block {
    StarkTerm term;
    arma::span from;
    arma::mat elements;
    double uncertainty;
  };
  /// The columns of one wave, and the blocks that lead to it.
  struct WavePart {
    arma::span span;
    std::vector<Block> blocks{};
  };
  /// For unit fields.
  struct Folding {
    arma::uvec near;
    double window;
    std::array<arma::mat, kStarkTerms> terms;
    arma::mat second_order;
  };

  /// The same as the public one, in all columns.
  [[nodiscard]] arma::mat coupled(const arma::mat& vectors, const Strengths& strengths) const;
  [[nodiscard]] arma::mat unit_vectors(const arma::uvec& some) const;

  arma::rowvec gaps_;
  std::array<arma::rowvec, kStarkTerms> diagonals_;
  arma::vec gap_uncertainties_;
  std::vector<State> levels_;
  std::map<Level, arma::uword> indices_;
  std::vector<WavePart> waves_;
  std::optional<Folding> latest_;
};

}  // namespace polmesh
