// The radial sums of one state on one mesh, in one working precision.
#pragma once

#include <memory>
#include <vector>

#include "polmesh/mesh/grading.hpp"
#include "polmesh/solver/level_search.hpp"

namespace polmesh {

struct Channel {
  Wave wave;
  std::vector<Level> excluded;
};

/// A state, a multipole, and the levels to leave out of its sums.
struct Problem {
  Atom atom;
  Level initial;
  int multipole = 1;
  std::vector<Channel> channels;
};

struct Frequency {
  Wide omega = 0.0;
  bool imaginary = false;
  bool absorption_only = false;  ///< skips the sums at E − ω
};

/// A number on one mesh, with the errors that a finer mesh would not reveal.
struct Sampled {
  Wide value = 0.0;
  double rounding = 0;
  double data = 0;  ///< from the uncertainty of a user's potential
};

/// With M_k = ⟨k|r^λ|state⟩ and Δ_k = E_k − E:
template <class Number>
struct RadialSums {
  struct Excluded {
    Number energy;
    Number strength;  ///< M²
  };
  struct PerChannel {
    Number absorption;  ///< Σ M²/(Δ − ω), or its real part
    Number emission;    ///< Σ M²/(Δ + ω)
    std::vector<Excluded> excluded;
  };

  Number energy;
  std::vector<PerChannel> channels;
  int resonances = 0;    ///< the levels in the sums from E − ω to E + ω
  double radius = 0;     ///< the state's rms radius
  double least_gap = 0;  ///< ‖source‖/‖solution‖, which is small near a resonance
};

enum class Precision { plain, extended, wide };

class Discretization {
 public:
  /// Solves for the bound states. `problem` must outlive the result.
  static std::unique_ptr<Discretization> make(const Problem& problem, const Grading& grading,
                                              Precision precision);
  virtual ~Discretization() = default;

  [[nodiscard]] virtual RadialSums<Sampled> sums(const Frequency& frequency) const = 0;
};

}  // namespace polmesh
