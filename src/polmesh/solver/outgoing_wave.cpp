#include "polmesh/solver/outgoing_wave.hpp"

#include <complex>

#include "polmesh/numeric/fail.hpp"

namespace polmesh {
namespace {

// About 0.64 rad. The cosine-screened potential needs less than π/4.
constexpr double kAlong = 0.8;
constexpr double kAcross = 0.6;
constexpr double kMostRadians = 3e4;

// The values of t at which the tail's elements end, from the WKB picture as in grading.cpp.
std::vector<double> tail_edges(const Atom& atom, double radius, int kappa, double energy,
                               int order) {
  const std::complex<double> direction(kAlong, kAcross);
  const auto wave_number = [&](double t) {
    const std::complex<double> z = radius + t * direction;
    const Complex<double> V = atom.continued(kappa, radius, Complex(z.real(), z.imag()));
    const std::complex<double> kinetic = energy - std::complex(V.re, V.im);
    return std::sqrt(kinetic *
                         (2 * to_double(atom.mass()) + to_double(atom.inverse_c2()) * kinetic) -
                     kappa * (kappa + 1.0) / (z * z));
  };
  std::vector<double> edges{0.0};
  for (double drop = 0; drop < final_drop(order * kDigitsPerOrder);) {
    const double t = edges.back();
    const double phase = 0.8 * kPhasePerOrder * order * std::exp(drop / (order + 1));
    const double near = (radius + t) * std::min(1.0, phase / (std::abs(kappa) + 1));
    double width = std::min(near, phase / std::abs(wave_number(t)));
    width = std::min(width, phase / std::abs(wave_number(t + width)));
    for (const double part : {0.25, 0.75})
      drop += width / 2 * std::abs((wave_number(t + part * width) * direction).imag());
    edges.push_back(t + width);
    if (edges.size() > 1000)
      fail("the outgoing wave does not decay: stay further from the threshold");
  }
  return edges;
}

}  // namespace

double turning_radius(const Atom& atom, double kinetic_energy, double digits) {
  const PotentialTraits& traits = atom.traits();
  if (traits.kind != PotentialKind::given)
    return traits.edges.empty() ? 0 : 1.5 * traits.edges.back();

  // A formula or a table has no complex values. It is continued where it has become a + b/r.
  const double allowed = std::pow(10.0, -std::min(digits, 14.0)) * kinetic_energy +
                         8 * kEpsilon<double> * std::abs(traits.threshold);
  const auto bends = [&](double r) {
    const auto excess = [&](double at) { return atom.potential_or_nan(at) - traits.threshold; };
    return std::abs(excess(r) - 2 * excess(2 * r)) >
           allowed + 8 * kEpsilon<double> * std::abs(excess(r));
  };
  double radius = 1e9;
  while (radius > 1e-3 && !bends(radius / 1.1)) radius /= 1.1;
  for (std::size_t i = 1; i < traits.edges.size(); ++i) {
    if (bends((traits.edges[i - 1] + traits.edges[i]) / 2))
      radius = std::max(radius, 1.1 * traits.edges[i]);
  }
  if (radius * std::sqrt(2 * kinetic_energy) > kMostRadians) {
    fail(
        "the potential cannot be continued above the threshold: to the digits asked for, it "
        "becomes a + b/r only past r = {:.2g}",
        radius);
  }
  return radius;
}

template <class Real>
Complex<Real> outgoing_term(const Atom& atom, const GradedHamiltonian<Real>& H, int kappa,
                            const Real& energy) {
  using T = Complex<Real>;
  const std::size_t n = H.nodes_per_element();
  const ElementRule<Real>& rule = H.element(1).exact;
  const double radius = H.edges().back();
  const T direction{Real(kAlong), Real(kAcross)};
  const std::vector<double> edges =
      tail_edges(atom, radius, kappa, to_double(energy), static_cast<int>(n) - 1);

  T sigma;
  std::vector<T> S(n * n);
  std::vector<T> row(n);
  for (std::size_t e = edges.size() - 1; e-- > 0;) {
    // The lower triangle of ∫ [(A f_i)(A f_j)/m + (V − E) f_i f_j] dz.
    const Real length = Real(edges[e + 1]) - edges[e];
    const T width = direction * length;
    std::ranges::fill(S, T{});
    for (std::size_t k = 0; k < n; ++k) {
      const T z = direction * (length * rule.nodes[k] + edges[e]) + T(Real(radius));
      const T excess = atom.continued(kappa, radius, z) - T(energy);
      const T weight =
          reciprocal((T(H.twice_mass()) - excess * H.inverse_c2()) * width) * rule.weights[k];
      const Real* slopes = &rule.slopes[k * n];
      const T centrifugal = width * reciprocal(z) * Real(static_cast<double>(kappa));
      for (std::size_t i = 0; i < n; ++i) {
        row[i] = weight * slopes[i];
        for (std::size_t j = 0; j <= i; ++j) S[i * n + j] += row[i] * slopes[j];
        S[std::max(i, k) * n + std::min(i, k)] += row[i] * centrifugal;
      }
      S[k * n + k] +=
          (row[k] + weight * centrifugal) * centrifugal + excess * width * rule.weights[k];
    }
    // From the outside in. The outermost node is held at zero.
    const bool is_last = e + 2 == edges.size();
    S.back() += sigma;
    for (std::size_t k = is_last ? n - 2 : n - 1; k > 0; --k) {
      const T inverse = reciprocal(S[k * n + k]);
      for (std::size_t i = 0; i < k; ++i) {
        const T factor = S[k * n + i] * inverse;
        for (std::size_t j = 0; j <= i; ++j) S[i * n + j] -= factor * S[k * n + j];
      }
    }
    sigma = S[0];
  }
  return sigma;
}

template Complex<double> outgoing_term(const Atom&, const GradedHamiltonian<double>&, int,
                                       const double&);
template Complex<Extended> outgoing_term(const Atom&, const GradedHamiltonian<Extended>&, int,
                                         const Extended&);
template Complex<Wide> outgoing_term(const Atom&, const GradedHamiltonian<Wide>&, int, const Wide&);

}  // namespace polmesh
