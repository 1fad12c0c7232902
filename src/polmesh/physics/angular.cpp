#include "polmesh/physics/angular.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace polmesh {
namespace {

Wide binomial(int n, int k) {
  if (k < 0 || k > n) return 0.0;
  Wide result = 1.0;
  for (int i = 1; i <= std::min(k, n - k); ++i) {
    result = result * static_cast<double>(n - i + 1) / static_cast<double>(i);
  }
  return result;
}

// C(n1, k1)/C(n2, k2), factor by factor: either alone overflows at large j.
Wide binomial_ratio(int n1, int k1, int n2, int k2) {
  if (k1 < 0 || k1 > n1) return 0.0;
  Wide result = 1.0;
  for (int i = 1; i <= std::max(k1, k2); ++i) {
    if (i <= k1) result = result * static_cast<double>(n1 - k1 + i) / static_cast<double>(i);
    if (i <= k2) result = result * static_cast<double>(i) / static_cast<double>(n2 - k2 + i);
  }
  return result;
}

// Racah's formula in binomials, for the coupling of (j, m) and (λ, μ) to j'.
Wide racah(int twice_final_j, int multipole, int twice_j, int mu, int twice_m) {
  const int twice_final_m = twice_m + 2 * mu;
  const int lost = (twice_j - twice_final_j) / 2 + multipole;
  const int gained = 2 * multipole - lost;
  const int kept = twice_j - lost;
  if (std::min({lost, gained, kept}) < 0 || std::abs(twice_final_m) > twice_final_j) return 0.0;

  const int below = (twice_j - twice_m) / 2;
  Wide sum = 0.0;
  for (int k = 0; k <= lost; ++k) {
    const Wide term = binomial(lost, k) * binomial(gained, multipole + mu - k) *
                      binomial_ratio(kept, below - k, twice_j, below);
    sum += k % 2 == 0 ? term : -term;
  }
  return square(sum) * binomial_ratio(twice_j, lost, kept + 2 * multipole + 1, lost) *
         binomial_ratio(2 * multipole, lost, 2 * multipole, multipole - mu) *
         binomial_ratio(twice_j, below, twice_final_j, (twice_final_j - twice_final_m) / 2) /
         (twice_final_j + 1.0);
}

}  // namespace

Wide three_j_squared(int twice_final_j, int multipole, int twice_j, int mu, int twice_m) {
  thread_local std::map<std::array<int, 5>, Wide> known;
  if (known.size() > 10000) known.clear();
  const auto [entry, is_new] = known.try_emplace({twice_final_j, multipole, twice_j, mu, twice_m});
  if (is_new) entry->second = racah(twice_final_j, multipole, twice_j, mu, twice_m);
  return entry->second;
}

std::vector<Wave> channels(const Wave& initial, int multipole) {
  std::vector<Wave> waves;
  for (int twice_j = std::abs(initial.twice_j - 2 * multipole);
       twice_j <= initial.twice_j + 2 * multipole; twice_j += 2) {
    for (int l = twice_j / 2; l <= (twice_j + 1) / 2; ++l) {
      if ((initial.l + l + multipole) % 2 == 0) waves.push_back({l, twice_j});
    }
  }
  return waves;
}

Wide reduced_factor(const Wave& initial, const Wave& channel, int multipole) {
  return 2.0 * (channel.twice_j + 1) *
         three_j_squared(channel.twice_j, multipole, initial.twice_j, 0, initial.twice_j % 2);
}

Wide sublevel_weight(const Wave& initial, const Wave& channel, int multipole, int twice_m, int mu) {
  return (initial.twice_j + 1.0) *
         three_j_squared(channel.twice_j, multipole, initial.twice_j, mu, twice_m);
}

}  // namespace polmesh
