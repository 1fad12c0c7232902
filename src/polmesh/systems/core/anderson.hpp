#pragma once

#include <deque>

#include "polmesh/numeric/node_array.hpp"

namespace polmesh {

/// Speeds up the iteration x → g(x): the next x is the combination of the last few g whose changes
/// g − x cancel best (Anderson, J. ACM 12, 547).
class AndersonMixer {
 public:
  /// `weights` make the sum of squares of a change its norm.
  explicit AndersonMixer(NodeArray<double> weights) : weights_(std::move(weights)) {}

  NodeArray<double> next(const NodeArray<double>& x, NodeArray<double> g);
  /// The norm of the latest change.
  [[nodiscard]] double change() const;

 private:
  NodeArray<double> weights_;
  std::deque<NodeArray<double>> images_;
  std::deque<NodeArray<double>> changes_;
  std::deque<std::deque<double>> products_;  // of the changes with each other
};

}  // namespace polmesh
