// The radial side of the interaction of two atoms' multipoles at second order:
//
//     Σ S_k S_k′/(Δ_k + Δ_k′),   with S = |⟨k‖r^λ C_λ‖state⟩|² and Δ = E_k − E,
//
// over the levels k of one part of the first atom's spectrum, and k′ of one part of the second's.
// The exchange term has the same form, with the S and Δ that PairAtom describes.
#pragma once

#include <map>

#include "polmesh/response/pairs/pair_atom.hpp"

namespace polmesh {

struct SumOfParts {
  struct Term {
    State first;
    State second;
    Uncertain defect;    ///< Δ + Δ′
    Uncertain strength;  ///< S S′
    double least_gap;    ///< This is the smaller of |Δ| and |Δ′|.
  };

  std::array<std::size_t, 2> indices;  ///< They say which parts of the two atoms these are.
  PartPair parts;
  std::vector<Term> terms{};      ///< Each is between two levels that are summed apart.
  Uncertain rest{};               ///< It holds all others.
  bool leaves_pairs_out = false;  ///< Those are degenerate with the pair itself.
};

/// Whether both are in s states, of which one at most is excited. They have C8 and C10 too.
bool is_isotropic_pair(const System& first, const System& second);

class PairSums {
 public:
  /// Two Rydberg states sum so many levels on either side apart.
  PairSums(SystemPointer first, SystemPointer second, int neighbours, PairTerm term);

  [[nodiscard]] bool serves(const Case& first, const Case& second) const;
  /// The same pair with more of them. It is kept for the next call.
  std::shared_ptr<const PairSums> with_neighbours(int neighbours);
  [[nodiscard]] const std::vector<SumOfParts>& sums() const { return sums_; }
  /// Whether more neighbours could make the errors smaller.
  [[nodiscard]] bool is_truncated() const { return plan_.neighbours.has_value(); }
  /// The strength of the line between the two states, if the atoms can exchange them by one dipole.
  [[nodiscard]] const std::optional<Uncertain>& line_strength() const { return line_strength_; }
  /// The sum of the two electrons' rms radii.
  [[nodiscard]] double radii() const { return radii_; }
  /// Whether one atom's decay can ionize the other.
  [[nodiscard]] bool autoionizes() const { return autoionizes_; }

 private:
  void add_pairs_of_steps(const PairAtom& a, const PairAtom& b);
  void add_steps_with_rest(const PairAtom& stepping, PairAtom& other, std::size_t side,
                           bool is_mirrored);
  void add_both_rests(PairAtom& a, PairAtom& b);
  void bound_both_rests(const PairAtom& a, const PairAtom& b);
  /// Whether the two steps take each atom to the other's state. That is no second order.
  [[nodiscard]] bool swaps_states(const PairAtom& a, const Level& of_a, const PairAtom& b,
                                  const Level& of_b) const {
    return is_one_kind_ && of_a == b.own() && of_b == a.own();
  }
  void find_unresolved_defects();
  /// How far the pair of these two levels lies from this one, if their gaps add up to `sum`.
  [[nodiscard]] Uncertain defect(const Level& of_a, const Level& of_b, const Uncertain& sum) const {
    const auto found = unresolved_defects_.find({of_a, of_b});
    return found == unresolved_defects_.end() ? sum : found->second;
  }

  std::array<SystemPointer, 2> systems_;
  PairPlan plan_;
  bool is_one_kind_;  // The two atoms differ in their states at most.
  std::map<std::pair<Level, Level>, Uncertain> unresolved_defects_;
  std::vector<SumOfParts> sums_;
  std::optional<Uncertain> line_strength_;
  double radii_ = 0;
  bool autoionizes_ = false;
  std::map<int, std::shared_ptr<const PairSums>> wider_;  // The key is their number of neighbours.
};

}  // namespace polmesh
