#include "polmesh/response/observable.hpp"

#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/angular.hpp"

namespace polmesh {

template <class Weight>
Observable::Observable(const Response& response, bool is_odd, const Weight& weight)
    : problem_(&response.problem()), is_odd_(is_odd) {
  for (std::size_t c = 0; c < problem_->channels.size(); ++c) {
    // Half goes to the absorption of a photon and half to its emission.
    weights_.push_back(mul_pwr2(response.factor(c), 0.5) *
                       weight(problem_->initial.state.wave, problem_->channels[c].wave));
  }
}

Observable Observable::scalar(const Response& response) {
  return {response, false, [&](const Wave&, const Wave&) { return response.scalar_weight(); }};
}

Observable Observable::sublevel(const Response& response, double m) {
  const State& state = response.problem().initial.state;
  const double j = state.wave.twice_j / 2.0;
  if (!(std::abs(m) <= j) || j - m != std::round(j - m)) {
    fail("m = {} is not a sublevel of {}: m runs from {} to {} in whole steps", m, state.name(),
         0 - j, j);
  }
  return {response, false, [&](const Wave& initial, const Wave& channel) {
            return sublevel_weight(initial, channel, response.problem().multipole,
                                   static_cast<int>(2 * m));
          }};
}

Observable Observable::tensor(const Response& response) {
  return {response, false, [&](const Wave& initial, const Wave& channel) {
            if (initial.twice_j < 2) return Wide(0.0);
            return sublevel_weight(initial, channel, 1, initial.twice_j) - response.scalar_weight();
          }};
}

// σ⁺ light raises m when it is absorbed and lowers it when it is emitted; σ⁻ does the opposite.
Observable Observable::vector(const Response& response) {
  return {response, true, [](const Wave& initial, const Wave& channel) {
            if (initial.twice_j == 0) return Wide(0.0);
            return sublevel_weight(initial, channel, 1, initial.twice_j, +1) -
                   sublevel_weight(initial, channel, 1, initial.twice_j, -1);
          }};
}

Bounded Observable::value(const Sums& sums) const {
  Bounded sum;
  for (std::size_t c = 0; c < weights_.size(); ++c) {
    const auto& [absorption, emission, excluded] = sums.channels[c];
    sum += weights_[c] * (is_odd_ ? absorption - emission : absorption + emission);
  }
  return sum;
}

Total Observable::total(const Sums& sums, const Case& input, const Wide& omega) const {
  std::vector<LevelTerm> terms;
  for (std::size_t c = 0; c < weights_.size(); ++c) {
    const auto& levels = problem_->channels[c].excluded;
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const Bounded part = weights_[c] * sums.channels[c].excluded[k].strength;
      terms.push_back({levels[k].state, part, is_odd_ ? Bounded{} - part : part});
    }
  }
  return add_levels(value(sums), terms, *input.levels, input.Z, problem_->initial.state, omega);
}

}  // namespace polmesh
