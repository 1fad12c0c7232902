// What a real atom adds to the one-electron sums, and how far each part can be trusted.
// docs/atoms.md gives the rules, and what their constants were set by.
#pragma once

#include <map>

#include "polmesh/atoms/known_levels.hpp"
#include "polmesh/atoms/real_atom.hpp"
#include "polmesh/response/channel_sums.hpp"

namespace polmesh {

/// The core and the fits are solved once, to this share of the terms of a result.
inline constexpr double kCoreAccuracy = 1e-9;

class AtomModel {
 public:
  /// Nothing if the case has no real atom.
  static std::optional<AtomModel> of(const Case& input);

  [[nodiscard]] const NamedAtom& atom() const { return atom_; }
  [[nodiscard]] const KnownLevels& known() const { return known_; }
  [[nodiscard]] bool has_core() const { return atom_.species->has_core(); }

  /// The levels of `wave` that are worth a term of their own: the lowest, and the state's
  /// neighbours.
  [[nodiscard]] std::vector<State> single_levels(const Atom& system, const Level& own,
                                                 const Wave& wave) const;

  /// Zero, with the uncertainty of the model's energy of a level that was not fitted.
  [[nodiscard]] Uncertain level_doubt(const Level& level) const;
  /// Zero, with the uncertainty from leaving a level's hyperfine structure out.
  [[nodiscard]] Uncertain hyperfine_doubt(const Level& level) const;
  /// That of a radial element of the size `element`, which is `varied` with other screening.
  [[nodiscard]] Share element_doubt(double element, double varied, const Level& a, const Level& b,
                                    int multipole, bool is_magnetic = false) const;
  /// Starts the uncertainty of `sums` with that of `rest`, their part without the single levels.
  void add_doubt_of_rest(ChannelSums& sums, const ChannelSums& rest, const ChannelSums& varied,
                         const Level& own, const Channel& channel,
                         const Frequency& frequency) const;

  /// The core's own polarizability, with half of it in each of absorption and emission.
  [[nodiscard]] ChannelSums core_response(int multipole, const Level& own,
                                          const Frequency& frequency) const;
  /// Throws Error if such light could excite the core.
  void require_idle_core(double omega) const;

 private:
  explicit AtomModel(const NamedAtom& atom);

  /// How much of the level lies in the core, against the ground level.
  [[nodiscard]] double penetration(const Level& level) const;
  /// The same, with a d level counted twice.
  [[nodiscard]] double exposure(const Level& level) const;
  [[nodiscard]] double relative_qed(const Level& level) const;
  [[nodiscard]] std::optional<double> known_energy(const State& state) const;
  [[nodiscard]] double pole_doubt(const Level& own, const Channel& channel, double energy) const;
  [[nodiscard]] std::size_t source(std::size_t kind, const State& a, const State& b = {}) const;

  NamedAtom atom_;
  KnownLevels known_;
  const FrozenCore* core_;
  std::size_t name_;
  mutable std::map<std::pair<int, int>, std::optional<double>> known_energies_;  // for a scan
};

}  // namespace polmesh
