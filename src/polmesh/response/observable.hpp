// The scalar, tensor, vector and m-resolved values: each a weighted sum over the channels.
#pragma once

#include <vector>

#include "polmesh/response/degenerate_corrections.hpp"
#include "polmesh/response/response.hpp"

namespace polmesh {

class Observable {
 public:
  static Observable scalar(const Response& response);
  /// The value for one m in a field along z. Throws Error if the state has no such m.
  static Observable sublevel(const Response& response, double m);
  static Observable tensor(const Response& response);
  static Observable vector(const Response& response);

  /// Without the excluded levels.
  [[nodiscard]] Bounded value(const Sums& sums) const;
  /// With them, at the case's measured energies.
  [[nodiscard]] Total total(const Sums& sums, const Case& input, const Wide& omega) const;

 private:
  template <class Weight>
  Observable(const Response& response, bool is_odd, const Weight& weight);

  const Problem* problem_;
  bool is_odd_;  // in ω
  std::vector<Wide> weights_;
};

}  // namespace polmesh
