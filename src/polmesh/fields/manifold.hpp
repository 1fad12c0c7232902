// The sublevels of a multiplet in a magnetic field along z:
//
//     H = fine structure + hyperfine + Zeeman + diamagnetic
//
// They are the states between which the other fields act, and through which light goes.
#pragma once

#include "polmesh/fields/terms/hyperfine.hpp"

namespace polmesh {

/// The matrices are shared, since each field of a scan gives them other coefficients.
using BasisTerms = std::vector<Scaled<std::shared_ptr<const arma::sp_mat>>>;

/// Some eigenstates of H. Each has the label of the state that it becomes as the field falls to 0.
struct Manifold {
  /// Those whose label belongs to the level.
  [[nodiscard]] Manifold only(const Level& level) const;
  /// The levels that have a label here.
  [[nodiscard]] std::vector<Level> levels() const;
  /// The projector on a level, between the states.
  [[nodiscard]] arma::mat projector(const Level& level) const {
    return function_of([&](const Label& label) { return label.level == level ? 1 : 0; });
  }
  /// The same for any operator that is diagonal in the basis.
  [[nodiscard]] arma::mat function_of(const std::function<double(const Label&)>& value) const;
  /// The weight of a level in each state.
  [[nodiscard]] arma::vec weights_of(const Level& level) const;
  /// The energies, counted from the centroid of a level.
  [[nodiscard]] arma::vec energies_from(const Level& level) const;
  /// A matrix of the basis, between these states and those of `from`.
  [[nodiscard]] arma::mat between(const arma::sp_mat& matrix, const Manifold& from) const;
  [[nodiscard]] arma::mat between(const arma::sp_mat& matrix) const {
    return between(matrix, *this);
  }
  /// hermitian_unit_tensor() between the states.
  [[nodiscard]] arma::mat hermitian_tensor(const Level& a, int rank, const Level& b) const {
    return between(arma::sp_mat(hermitian_unit_tensor(*basis, a, rank, b)));
  }

  const Basis* basis = nullptr;
  std::map<Level, double> centroids;
  std::vector<Label> labels;
  arma::vec offsets;  ///< Each counts from the centroid of its label's level.
  arma::mat vectors;
};

/// All of a multiplet's H that does not depend on the field.
class Structure {
 public:
  Structure(const SystemPointer& system, const Level& level);

  /// Throws away all matrices, unless they have this range already.
  void restrict_to(const RangeOfM& range);
  [[nodiscard]] const Basis& basis() const { return *basis_; }
  [[nodiscard]] const Hyperfine& hyperfine() const { return hyperfine_; }
  /// E(to) − E(from)
  [[nodiscard]] Uncertain interval(const Level& from, const Level& to) const {
    return centroids_.at(to) - centroids_.at(from);
  }

  /// H without the fine structure. `zeeman` is μ_B B.
  BasisTerms terms(double zeeman);
  /// The first so many of those do not depend on the field.
  [[nodiscard]] std::size_t hyperfine_terms() const { return matrices_.hyperfine.size(); }
  /// Its slope with μ_B B.
  BasisTerms slope(double zeeman);
  /// M of the Zeeman interaction, with all three components.
  const BasisTerms& moment();
  [[nodiscard]] Manifold diagonalized(const BasisTerms& terms) const;
  const Manifold& in_no_field();

 private:
  struct Matrices {
    BasisTerms hyperfine;
    std::optional<BasisTerms> moment{};
    BasisTerms zeeman{};
    std::optional<BasisTerms> diamagnetic{};
    std::optional<Manifold> in_no_field{};
  };

  [[nodiscard]] BasisTerms in_basis(const std::vector<MultipletTerm>& terms) const;
  void add_magnetic_terms(BasisTerms& terms, double of_zeeman, double of_diamagnetic);

  Multiplet multiplet_;
  Hyperfine hyperfine_;
  std::map<Level, Uncertain> centroids_;
  RangeOfM range_;
  std::optional<Basis> basis_;
  Matrices matrices_;
};

/// Keeps the structures of one system, and their manifolds in the latest field.
class Manifolds {
 public:
  explicit Manifolds(SystemPointer system) : system_(std::move(system)) {}

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] double zeeman() const { return zeeman_; }
  /// A change ends the life of all manifolds.
  void set(double zeeman, const RangeOfM& range);

  /// These two are for the level's whole multiplet.
  Structure& structure(const Level& level);
  const Manifold& of(const Level& level);

  double hyperfine_width(const Level& level);
  /// The Zeeman energies add to that: g is at most about 2, and m_j runs over 2J.
  double width(const Level& level) {
    return hyperfine_width(level) + 2 * std::abs(zeeman_) * level.twice_J();
  }

  /// unit_tensor() between the eigenstates.
  arma::mat tensor(const Manifold& to, const Level& a, int rank, const Manifold& from,
                   const Level& b);

  /// If these leave the nuclear spin out at one end of a line only, the other end's have it.
  Manifolds* with_spin = nullptr;

 private:
  SystemPointer system_;
  double zeeman_ = 0;
  RangeOfM range_;
  std::map<Level, double> hyperfine_widths_;
  std::map<Level, Structure> structures_;  // The key is the first level of the multiplet.
  std::map<const Structure*, Manifold> manifolds_;
  std::map<std::tuple<Level, int, Level>, arma::sp_mat> unit_tensors_;
};

}  // namespace polmesh
