#include "polmesh/mesh/reference_element.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <numbers>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/long_real.hpp"

namespace polmesh {
namespace {

// The monic polynomials for the weight x^(b−1) (1 − x) on [0, 1] obey
//   p_(k+1) = x q_k − ζ_(2k+1) p_k,   q_(k+1) = p_(k+1) − ζ_(2k+2) q_k.
// In this factored form a zero close to 0 keeps its relative accuracy.
template <class Real>
std::vector<Real> jacobi_factors(int degree, const Real& b) {
  std::vector<Real> zeta;
  zeta.reserve(2 * static_cast<std::size_t>(degree));
  for (double k = 0; k < degree; ++k) {
    zeta.push_back((b + k) * (b + (k + 1)) / ((b + (2 * k + 1)) * (b + (2 * k + 2))));
    zeta.push_back((k + 1) * (k + 2) / ((b + (2 * k + 2)) * (b + (2 * k + 3))));
  }
  return zeta;
}

// One Newton step on all zeros at once. Returns the largest relative change.
template <class Real>
double newton_step(const std::vector<Real>& zeta, std::vector<Real>& x) {
  const std::size_t count = x.size();
  std::array<Real, kHighestOrder> p;
  std::array<Real, kHighestOrder> q;
  std::array<Real, kHighestOrder> dp;
  std::array<Real, kHighestOrder> dq;
  for (std::size_t i = 0; i < count; ++i) {
    p[i] = q[i] = 1.0;
    dp[i] = dq[i] = 0.0;
  }
  for (std::size_t k = 0; k < zeta.size(); k += 2) {
    for (std::size_t i = 0; i < count; ++i) {
      dp[i] = q[i] + x[i] * dq[i] - zeta[k] * dp[i];
      p[i] = x[i] * q[i] - zeta[k] * p[i];
      dq[i] = dp[i] - zeta[k + 1] * dq[i];
      q[i] = p[i] - zeta[k + 1] * q[i];
    }
  }
  double largest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Real change = p[i] / dp[i];
    x[i] -= change;
    largest = std::max(largest, std::abs(to_double(change) / to_double(x[i])));
  }
  return largest;
}

template <class Real>
void polish(const Real& b, std::vector<Real>& x) {
  const auto zeta = jacobi_factors(static_cast<int>(x.size()), b);
  for (int step = 0; step < 30; ++step) {
    // Newton's method squares the error, times at most the square of the degree.
    if (square(newton_step(zeta, x) * kHighestOrder) < kEpsilon<Real>) return;
  }
  fail("the nodes of an element of order {} did not converge", x.size());
}

// The asymptotic zeros are poor for the first one, to which Newton's method climbs from 0.
std::vector<double> jacobi_zeros(int degree, double b) {
  std::vector<double> x(degree, 0.0);
  for (int k = 1; k < degree; ++k) {
    const double angle = (k + b / 2 + 0.25) * std::numbers::pi / (degree + (b + 1) / 2);
    x[k] = (1 - std::cos(angle)) / 2;
  }
  polish(b, x);
  return x;
}

template <class Real>
std::vector<Real> jacobi_zeros(int degree, const Real& b) {
  const auto rough = jacobi_zeros(degree, as<Rough<Real>>(b));
  std::vector<Real> zeros(rough.begin(), rough.end());
  polish(b, zeros);
  return zeros;
}

// For both kinds of element, a weight is proportional to the square of the barycentric one.
template <class Real>
ElementRule<Real> rule_on(std::vector<Real> nodes, const Real& total_weight) {
  const std::size_t n = nodes.size();
  const std::vector<Real> matrix(n * n, Real(0.0));
  ElementRule<Real> rule{std::move(nodes), {}, matrix, matrix, matrix, std::vector<Real>(n)};
  std::vector<Real> product(n, Real(1.0));
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Real gap = rule.nodes[i] - rule.nodes[j];
      product[i] *= gap;
      product[j] *= -gap;
      rule.inverse_gaps[i * n + j] = 1.0 / gap;
      rule.inverse_gaps[j * n + i] = -rule.inverse_gaps[i * n + j];
    }
  }
  std::vector<Real>& barycentric = rule.barycentric;
  Real sum(0.0);
  for (std::size_t i = 0; i < n; ++i) {
    barycentric[i] = 1.0 / product[i];
    sum += square(barycentric[i]);
  }
  rule.weights.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    rule.weights[i] = square(barycentric[i]) * total_weight / sum;
    Real* slopes = &rule.slopes[i * n];
    Real* steps = &rule.step_slopes[i * n];
    for (std::size_t j = 0; j < n; ++j)
      slopes[j] = product[i] * barycentric[j] * rule.inverse_gaps[i * n + j];
    // A row adds up to zero. Each side is summed from its end, towards the large entries.
    Real left(0.0);
    Real right(0.0);
    for (std::size_t k = 0; k < i; ++k) steps[k] = left -= slopes[k];
    for (std::size_t k = n - 1; k > i; --k) steps[k - 1] = right += slopes[k];
    slopes[i] = left - right;
  }
  return rule;
}

template <class Real>
ElementRule<Real> lobatto_rule(int order) {
  std::vector<Real> nodes = jacobi_zeros(order - 1, Real(2.0));
  nodes.insert(nodes.begin(), Real(0.0));
  nodes.emplace_back(1.0);
  return rule_on(std::move(nodes), Real(1.0));
}

template <class Real>
ElementRule<Real> radau_rule(int order, const Real& s) {
  std::vector<Real> nodes = jacobi_zeros<Real>(order, 2.0 * s);
  nodes.emplace_back(1.0);
  return rule_on<Real>(std::move(nodes), 1.0 / (2.0 * s + 1.0));
}

template <class To, class From>
ElementRule<To> rounded(const ElementRule<From>& rule) {
  const auto convert = [](const std::vector<From>& values) {
    std::vector<To> converted(values.size());
    std::ranges::transform(values, converted.begin(), as<To, From>);
    return converted;
  };
  return {convert(rule.nodes),       convert(rule.weights),      convert(rule.slopes),
          convert(rule.step_slopes), convert(rule.inverse_gaps), convert(rule.barycentric)};
}

template <class Real, class From>
ElementPointer<Real> element_from(const ElementRule<From>& rule) {
  auto element = std::make_shared<ReferenceElement<Real>>();
  element->exact = rounded<Real>(rule);
  if constexpr (!std::is_same_v<Real, double>) element->rough = rounded<Rough<Real>>(rule);
  return element;
}

// Nodes that crowd at the ends cost a digit. So an element is built in a finer precision, unless
// its order is far too low for that digit to count.
template <class Real, class Rule>
ElementPointer<Real> built(int order, const Rule& rule_in) {
  constexpr int kHighestLowOrder = 24;  // 27 digits
  if constexpr (std::is_same_v<Real, Extended>) {
    if (order <= kHighestLowOrder) return element_from<Real>(rule_in(Extended(0.0)));
  }
  return element_from<Real>(
      rule_in(std::conditional_t<std::is_same_v<Real, double>, Long, Wide>(0.0)));
}

template <class Real, class Build>
ElementPointer<Real> built_once(int order, const Build& build) {
  static std::array<std::once_flag, kHighestOrder + 1> flags;
  static std::array<ElementPointer<Real>, kHighestOrder + 1> elements;
  std::call_once(flags.at(order), [&] { elements[order] = built<Real>(order, build); });
  // Not an owner: threads would fight over the count.
  return ElementPointer<Real>(ElementPointer<Real>(), elements[order].get());
}

}  // namespace

template <class Real>
ElementPointer<Real> regular_element(int order) {
  return built_once<Real>(order,
                          [&]<class Finer>(const Finer&) { return lobatto_rule<Finer>(order); });
}

template <class Real>
ElementPointer<Real> origin_element(int order, const Real& s) {
  const auto build = [&]<class Finer>(const Finer&) { return radau_rule(order, Finer(s)); };
  if (s == 1.0) return built_once<Real>(order, build);
  // One system's meshes come back to the same few orders.
  thread_local std::array<std::pair<Real, ElementPointer<Real>>, kHighestOrder + 1> latest;
  auto& [exponent, element] = latest.at(order);
  if (!element || exponent != s) {
    element = built<Real>(order, build);
    exponent = s;
  }
  return element;
}

template ElementPointer<double> regular_element(int);
template ElementPointer<Extended> regular_element(int);
template ElementPointer<Wide> regular_element(int);
template ElementPointer<double> origin_element(int, const double&);
template ElementPointer<Extended> origin_element(int, const Extended&);
template ElementPointer<Wide> origin_element(int, const Wide&);

}  // namespace polmesh
