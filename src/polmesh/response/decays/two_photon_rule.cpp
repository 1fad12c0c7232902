#include "polmesh/response/decays/two_photon_rule.hpp"

#include <algorithm>

#include "polmesh/radial/reference_element.hpp"

namespace polmesh {
namespace {

constexpr double kShrinking = 4;
constexpr int kOrdersOfPhaseSpace = 3;  // y³ (1 − y)³ has degree 6
constexpr double kPoleMargin = 100;     // on the size of the terms that a pole adds

// The digits that a pole at p can spoil within a distance y of 0, where y³/(y − p)² is a
// polynomial but for terms of the size p².
double digits_at_stake(double pole, double y, int digits) {
  return digits + std::min(0.0, std::log10(kPoleMargin * square(std::min(std::abs(pole), y)) +
                                           std::numeric_limits<double>::min()));
}

// A panel from 0 to y takes the value 0 at its end, where that polynomial is of the size p.
bool spoils_last_panel(double pole, double y, int digits) {
  return kPoleMargin * std::abs(pole) * y > std::pow(10.0, -digits);
}

// A Lobatto rule gains a factor ρ² for each order, where ρ is the ellipse through the pole.
int order_for(const std::vector<double>& poles, double a, double b, int digits) {
  double order = 1;
  for (const double pole : poles) {
    const double x = std::abs(2 * pole - a - b) / (b - a);
    if (x > 1) {
      order = std::max(
          order, digits_at_stake(pole, b, digits) / (2 * std::log10(x + std::sqrt(x * x - 1))));
    }
  }
  return static_cast<int>(std::min(std::ceil(order) + kOrdersOfPhaseSpace, kHighestOrder - 1.0));
}

// The panels run downwards, and neighbours share a point.
void add_panel(std::vector<QuadraturePoint>& rule, const Wide& a, const Wide& b,
               const NodeArray<Wide>& nodes, const NodeArray<Wide>& weights) {
  for (std::size_t k = nodes.size(); k-- > 0;) {
    if (k + 1 < nodes.size() || rule.empty()) rule.push_back({a + (b - a) * nodes[k], 0.0});
    rule.back().weight += (b - a) * weights[k];
  }
}

// For g = h(x)/(x − ½)² on an even number of points, the plain rule is wrong only in the term h(½),
// which the same points interpolate.
NodeArray<Wide> finite_part_weights(const ElementRule<Wide>& rule) {
  Wide excess = 4.0;
  for (std::size_t k = 0; k < rule.nodes.size(); ++k)
    excess += rule.weights[k] / square(rule.nodes[k] - 0.5);
  NodeArray<Wide> weights = rule.weights;
  const NodeArray<Wide> at_pole = rule.lagrange_values(0.5);
  for (std::size_t k = 0; k < weights.size(); ++k)
    weights[k] -= excess * at_pole[k] * square(rule.nodes[k] - 0.5);
  return weights;
}

}  // namespace

std::vector<QuadraturePoint> two_photon_rule(const std::vector<double>& poles,
                                             const std::optional<Wide>& inside, int digits) {
  const bool crosses = inside && spoils_last_panel(to_double(*inside), 1, digits);
  std::vector<QuadraturePoint> rule;
  for (Wide b = 0.5; b > 0.0;) {
    const double end = to_double(b);
    const auto is_close = [&](double pole) {
      return std::abs(pole) < end / 2 && spoils_last_panel(pole, end, digits);
    };
    Wide a = std::ranges::any_of(poles, is_close) || crosses ? b / kShrinking : Wide(0.0);
    const bool is_last = crosses && b == 2.0 * *inside;
    if (crosses && a < 3.0 * *inside) a = is_last ? Wide(0.0) : 2.0 * *inside;
    const int order = order_for(poles, to_double(a), end, digits);
    // Interpolation needs twice the points of quadrature.
    const auto element =
        regular_element<Wide>(is_last ? std::min(2 * order + 1, kHighestOrder - 1) : order);
    const ElementRule<Wide>& panel = element->exact;
    add_panel(rule, a, b, panel.nodes, is_last ? finite_part_weights(panel) : panel.weights);
    b = a;
  }
  rule.pop_back();  // y = 0
  return rule;
}

}  // namespace polmesh
