#include "support/closed_forms.hpp"

#include <array>
#include <vector>

namespace polmesh {
namespace {

// Stirling's series, after a shift to where its first omitted term is below 1e-38.
Wide gamma_function(Wide x) {
  constexpr std::array<std::array<double, 2>, 10> kBernoulli{{{1, 6},
                                                              {-1, 30},
                                                              {1, 42},
                                                              {-1, 30},
                                                              {5, 66},
                                                              {-691, 2730},
                                                              {7, 6},
                                                              {-3617, 510},
                                                              {43867, 798},
                                                              {-174611, 330}}};
  Wide shift = 1.0;
  for (; x < 80.0; x += 1.0) shift *= x;
  Wide logarithm = (x - 0.5) * log(x) - x + 0.5 * log(Wide::_2pi);
  for (int k = 1; k <= 10; ++k) {
    const auto [top, bottom] = kBernoulli.at(k - 1);
    logarithm += top / (bottom * 2 * k * (2 * k - 1) * power(x, 2 * k - 1));
  }
  return exp(logarithm) / shift;
}

// 3F2(a, a, b; b + 1, c; 1). Its tail after n terms is a series in n^(−s), n^(−s−1), …, which
// Richardson's extrapolation removes one by one.
Wide hypergeometric(const Wide& a, const Wide& b, const Wide& c) {
  std::vector<Wide> partial;
  Wide term = 1.0;
  Wide sum = 0.0;
  for (double n = 0, next = 32; partial.size() < 9; ++n) {
    sum += term;
    term *= square(a + n) * (b + n) / ((b + (n + 1)) * (c + n) * (n + 1));
    if (n + 1 < next) continue;
    partial.push_back(sum);
    next *= 2;
  }
  for (Wide gain = exp((c + 1.0 - 2.0 * a) * Wide::_log2); partial.size() > 1; gain *= 2.0) {
    for (std::size_t i = 0; i + 1 < partial.size(); ++i) {
      partial[i] = (gain * partial[i + 1] - partial[i]) / (gain - 1.0);
    }
    partial.pop_back();
  }
  return partial[0];
}

}  // namespace

// With γ_k = √(k² − (Z/c)²), γ = γ_1 and d = γ_k − γ:
//   T_k = Γ(γ+γ_k+L+1)² / [(d+1) Γ(2γ+2L+2) Γ(2γ_k+1)] 3F2(d−L, d−L, d+1; d+2, 2γ_k+1; 1)
//   Z^(2L+2) α_L = Γ(2γ+2L+2) / [4^L L (L+1) (2L+1) Γ(2γ+1)]
//                  × {1 + (L+1)²/(2L+1) [L² (γ+1)² T_L − (Lγ−L−1)² T_(L+1)]}
Wide dirac_ground_polarizability(const Decimal& Z, const Decimal& c, int multipole) {
  const double L = multipole;
  const Wide coupling = square(as<Wide>(Z) / as<Wide>(c));
  const Wide gamma = sqrt(1.0 - coupling);
  const Wide top = gamma_function(2.0 * gamma + (2 * L + 2));
  const auto T = [&](double k) {
    const Wide gamma_k = sqrt(k * k - coupling);
    const Wide d = gamma_k - gamma;
    return square(gamma_function(gamma + gamma_k + (L + 1))) /
           ((d + 1.0) * top * gamma_function(2.0 * gamma_k + 1.0)) *
           hypergeometric(d - L, d + 1.0, 2.0 * gamma_k + 1.0);
  };
  const Wide bracket = square(L * (gamma + 1.0)) * T(L) - square(L * gamma - (L + 1)) * T(L + 1);
  return top / (std::pow(4.0, L) * L * (L + 1) * (2 * L + 1) * gamma_function(2.0 * gamma + 1.0)) *
         (1.0 + square(L + 1) * bracket / (2 * L + 1)) / power(as<Wide>(Z), 2 * multipole + 2);
}

Wide schrodinger_dipole_polarizability(const Decimal& Z, const State& state) {
  const double n = state.n;
  const double l = state.wave.l;
  return std::pow(n, 4) * (4 * n * n + 14 + 7 * l * (l + 1)) / (4.0 * power(as<Wide>(Z), 4));
}

Wide dirac_energy(const Decimal& Z, const Decimal& c, const State& state) {
  const double kappa = std::abs(state.wave.kappa());
  const Wide coupling = square(as<Wide>(Z) / as<Wide>(c));
  const Wide shifted = state.n - kappa + sqrt(square(kappa) - coupling);
  const Wide apparent = sqrt(square(shifted) + coupling);
  return -square(as<Wide>(Z)) / (apparent * (apparent + shifted));
}

}  // namespace polmesh
