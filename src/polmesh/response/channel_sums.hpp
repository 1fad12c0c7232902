#pragma once

#include "polmesh/numeric/uncertain.hpp"
#include "polmesh/response/sums.hpp"

namespace polmesh {

/// The shares in the uncertainty of a level's Δ and M².
struct LevelDoubts {
  std::vector<Share> gap;
  std::vector<Share> strength;
};

/// Σ M²/(Δ ∓ ω) of one channel, as in SumIndex.
struct ChannelSums {
  Uncertain absorption{};
  Uncertain emission{};
  Uncertain imaginary{};

  /// Adds the term of one level, with its error.
  void add_level(const Bounded& strength, const Bounded& gap, const Frequency& frequency);
  /// Adds that term's uncertainty, which a refinement can do without.
  void add_doubt_of_level(const Bounded& strength, const Bounded& gap, const LevelDoubts& doubts,
                          const Frequency& frequency);
};

}  // namespace polmesh
