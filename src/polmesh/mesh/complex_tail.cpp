#include "polmesh/mesh/complex_tail.hpp"

#include <complex>

#include "polmesh/mesh/grading.hpp"
#include "polmesh/numeric/fail.hpp"

namespace polmesh {
namespace {

constexpr double kMostRadians = 3e4;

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

}  // namespace polmesh
