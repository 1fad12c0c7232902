#include "polmesh/physics/angular.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/memo.hpp"

namespace polmesh {
namespace {

// A product of factorials, with its power of two apart: they overflow at large j.
class Factorials {
 public:
  Factorials(std::initializer_list<int> above, std::initializer_list<int> below) {
    Wide divisor = 1.0;
    for (const int n : above) take(n, mantissa_, +1);
    for (const int n : below) take(n, divisor, -1);
    mantissa_ /= divisor;
  }

  /// This times the square root of `other`, which must be in range.
  [[nodiscard]] Wide times_root_of(const Factorials& other) const {
    const int odd = other.exponent_ & 1;
    return ldexp(mantissa_ * sqrt(ldexp(other.mantissa_, odd)),
                 exponent_ + (other.exponent_ - odd) / 2);
  }

  Factorials& operator*=(const Factorials& other) {
    mantissa_ *= other.mantissa_;
    exponent_ += other.exponent_;
    return *this;
  }

 private:
  void take(int n, Wide& product, int sign) {
    thread_local std::vector<std::pair<Wide, int>> known{{1.0, 0}};
    while (std::ssize(known) <= n) {
      const Wide next = known.back().first * static_cast<double>(known.size());
      const int shift = std::ilogb(to_double(next));
      known.emplace_back(ldexp(next, -shift), known.back().second + shift);
    }
    product *= known[n].first;
    exponent_ += sign * known[n].second;
  }

  Wide mantissa_ = 1.0;
  int exponent_ = 0;
};

// One Newton step from the root in Extended, at a tenth of the cost of a Wide's own.
Wide root_of(double x) {
  const Extended rough = sqrt(Extended(x));
  return Wide(rough) + as<Extended>(x - square(Wide(rough))) / (2.0 * rough);
}

// All arguments below are twice the angular momenta.
bool is_triangle(int a, int b, int c) {
  return std::abs(a - b) <= c && c <= a + b && (a + b + c) % 2 == 0;
}

Factorials triangle(int a, int b, int c) {
  return {{(a + b - c) / 2, (a - b + c) / 2, (b + c - a) / 2}, {(a + b + c) / 2 + 1}};
}

// Racah's formula.
Wide three_j_of(int a, int b, int c, int ma, int mb) {
  const int mc = -ma - mb;
  if (!is_triangle(a, b, c) || std::abs(ma) > a || std::abs(mb) > b || std::abs(mc) > c) return 0.0;
  Factorials squared = triangle(a, b, c);
  squared *=
      {{(a + ma) / 2, (a - ma) / 2, (b + mb) / 2, (b - mb) / 2, (c + mc) / 2, (c - mc) / 2}, {}};
  const std::array low{(b - c - ma) / 2, (a - c + mb) / 2};
  const std::array high{(a + b - c) / 2, (a - ma) / 2, (b + mb) / 2};
  Wide sum = 0.0;
  for (int k = std::max({0, low[0], low[1]}); k <= std::ranges::min(high); ++k) {
    const Factorials term({}, {k, k - low[0], k - low[1], high[0] - k, high[1] - k, high[2] - k});
    sum += parity(k + (a - b - mc) / 2) * term.times_root_of(squared);
  }
  return zero_if_noise(sum);
}

Wide six_j_of(int a, int b, int c, int d, int e, int f) {
  Factorials squared({}, {});
  std::vector<int> low;
  for (const auto& [x, y, z] : {std::array{a, b, c}, {a, e, f}, {d, b, f}, {d, e, c}}) {
    if (!is_triangle(x, y, z)) return 0.0;
    squared *= triangle(x, y, z);
    low.push_back((x + y + z) / 2);
  }
  const std::array high{(a + b + d + e) / 2, (b + c + e + f) / 2, (a + c + d + f) / 2};
  Wide sum = 0.0;
  for (int k = std::ranges::max(low); k <= std::ranges::min(high); ++k) {
    const Factorials term({k + 1}, {k - low[0], k - low[1], k - low[2], k - low[3], high[0] - k,
                                    high[1] - k, high[2] - k});
    sum += parity(k) * term.times_root_of(squared);
  }
  return zero_if_noise(sum);
}

template <auto kSymbol, class... Arguments>
Wide remembered_symbol(Arguments... arguments) {
  constexpr std::size_t kMostKept = 10000;
  thread_local std::map<std::array<int, sizeof...(arguments)>, Wide> known;
  if (known.size() > kMostKept) known.clear();
  return remembered(known, {arguments...}, [&] { return kSymbol(arguments...); });
}

}  // namespace

Wide three_j(int a, int b, int c, int ma, int mb) {
  return remembered_symbol<three_j_of>(a, b, c, ma, mb);
}

Wide six_j(int a, int b, int c, int d, int e, int f) {
  return remembered_symbol<six_j_of>(a, b, c, d, e, f);
}

Wide clebsch_gordan(int a, int b, int c, int ma, int mb) {
  return parity((a - b + ma + mb) / 2) * root_of(c + 1.0) * three_j(a, b, c, ma, mb);
}

Wide reduced_momentum(int twice_j) {
  return sqrt(Wide(twice_j * (twice_j + 1.0) * (twice_j + 2))) / 2.0;
}

Wide spin_share(const Wave& wave) {
  return Wide(static_cast<double>(wave.twice_j - 2 * wave.l)) / (2.0 * wave.l + 1);
}

// These two are (7.1.7) and (7.1.6) of Edmonds, Angular Momentum in Quantum Mechanics.
Wide hyperfine_reduction(const Coupled& a, int rank, const Coupled& b) {
  return parity((a.twice_j + a.twice_I + b.twice_F) / 2 + rank) *
         root_of((a.twice_F + 1.0) * (b.twice_F + 1)) *
         six_j(a.twice_j, a.twice_F, a.twice_I, b.twice_F, b.twice_j, 2 * rank);
}

Wide hyperfine_coupling(const Coupled& a, int rank, int twice_j_b) {
  return parity((twice_j_b + a.twice_I + a.twice_F) / 2) *
         six_j(a.twice_F, a.twice_I, a.twice_j, 2 * rank, twice_j_b, a.twice_I);
}

std::vector<int> hyperfine_states(int twice_j, int twice_I) {
  std::vector<int> all;
  for (int twice_F = std::abs(twice_j - twice_I); twice_F <= twice_j + twice_I; twice_F += 2)
    all.push_back(twice_F);
  return all;
}

double spin_coupling(const Coupled& state) {
  const auto squared = [](int twice) { return twice * (twice + 2) / 4.0; };
  return (squared(state.twice_F) - squared(state.twice_I) - squared(state.twice_j)) / 2;
}

Wide three_j_squared(int twice_final_j, int multipole, int twice_j, int mu, int twice_m) {
  return square(three_j(twice_final_j, 2 * multipole, twice_j, -twice_m - 2 * mu, 2 * mu));
}

Wide wigner_eckart(int twice_j_a, int rank, int twice_j_b, int twice_m) {
  return parity((twice_j_a - twice_m) / 2) * three_j(twice_j_a, 2 * rank, twice_j_b, -twice_m, 0);
}

Wide reduced_harmonic(const Wave& a, int multipole, const Wave& b) {
  return root_of((a.twice_j + 1.0) * (b.twice_j + 1)) *
         wigner_eckart(a.twice_j, multipole, b.twice_j, b.twice_j % 2);
}

int twice_m_of(int twice_j, double m, std::string_view name) {
  const double j = twice_j / 2.0;
  if (!(std::abs(m) <= j) || j - m != std::round(j - m)) {
    fail("m = {} is not a sublevel of {}: m runs from {} to {} in whole steps", m, name, 0 - j, j);
  }
  return static_cast<int>(2 * m);
}

std::vector<Wave> channels(const Wave& initial, int multipole, bool is_magnetic) {
  std::vector<Wave> waves;
  if (is_magnetic && !initial.has_spin()) return waves;
  for (int twice_j = std::abs(initial.twice_j - 2 * multipole);
       twice_j <= initial.twice_j + 2 * multipole; twice_j += 2) {
    for (int l = twice_j / 2; l <= (twice_j + 1) / 2; ++l) {
      if (((initial.l + l + multipole) % 2 == 1) == is_magnetic) waves.push_back({l, twice_j});
    }
  }
  return waves;
}

Wide reduced_factor(const Wave& initial, const Wave& channel, int multipole) {
  return 2.0 * (channel.twice_j + 1) *
         three_j_squared(channel.twice_j, multipole, initial.twice_j, 0, initial.twice_j % 2);
}

Wide sublevel_weight(int twice_j, int twice_final_j, int multipole, int twice_m, int mu) {
  return (twice_j + 1.0) * three_j_squared(twice_final_j, multipole, twice_j, mu, twice_m);
}

}  // namespace polmesh
