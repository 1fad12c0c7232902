// The response of one state to one multipole, converged to a goal, at any number of frequencies.
#pragma once

#include <map>
#include <tuple>

#include "polmesh/response/discretization.hpp"

namespace polmesh {

class Response {
 public:
  explicit Response(Problem problem);
  Response(const Response&) = delete;
  Response& operator=(const Response&) = delete;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const SumIndex& index() const { return index_; }

  /// The sums, as refine() gives them. Throws Error on a resonance, at the threshold, and where
  /// pairs could be made.
  Values converge(const Frequency& frequency, int digits, const Goal& goal);
  /// Says that many real frequencies will follow. Their sums then come from pole models, which cost
  /// some 20 frequencies for each octave, and then next to nothing. A value still depends on its
  /// own frequency alone, and differs from that outside a scan within the errors.
  void expect_scan(bool is_scan) { is_scan_ = is_scan; }
  /// Of the latest mesh.
  [[nodiscard]] const Observations& seen() const { return seen_; }

  /// What turns a radial sum of channel `c` into a reduced polarizability.
  [[nodiscard]] const Wide& factor(std::size_t c) const { return factors_[c]; }
  /// 1/(2λ + 1)
  [[nodiscard]] const Wide& scalar_weight() const { return scalar_weight_; }

  /// The levels in the sums whose distance from the state is from `low` to `high`, either way.
  [[nodiscard]] std::vector<Level> levels_at_distance(double low, double high) const;
  /// Throws Error if a photon of this energy can ionize the state.
  void require_below_threshold(double omega) const;

 private:
  [[nodiscard]] Window window_of(double omega) const;
  [[nodiscard]] double reach(const Frequency& frequency) const;
  [[nodiscard]] MeshDemand demand(Frequency::Axis axis, double omega, int digits) const;
  /// Whether a mesh that ends at `radius` would miss a reflection of the outgoing wave.
  [[nodiscard]] bool is_reflected(const Frequency& frequency, double radius, int digits) const;
  Samples sample(const Frequency& frequency, double omega, const std::optional<Window>& window,
                 Precision precision, int digits);
  [[nodiscard]] std::vector<Level> find_levels_at_distance(double low, double high) const;
  void require_within_reach(double omega) const;
  void refuse_resonance(double omega) const;

  Problem problem_;
  SumIndex index_;
  OriginBehaviour origin_;
  std::vector<Wide> factors_;
  Wide scalar_weight_;
  Observations seen_;
  bool is_scan_ = false;
  mutable std::pair<Window, std::vector<Level>> listed_{{HUGE_VAL, -HUGE_VAL},
                                                        {}};  // the widest range so far
  // Meshes and their bound states, by axis, reach, precision and digits. A scan reuses them.
  /// By the axis, the highest ω, the least radius, the precision and the digits.
  std::map<std::tuple<Frequency::Axis, double, double, Precision, int>,
           std::pair<Grading, std::unique_ptr<Discretization>>>
      meshes_;
};

}  // namespace polmesh
