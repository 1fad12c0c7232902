// Multipoles λ and λ' on the two atoms add to the coefficient of R^(−2λ−2λ'−2) the term
//
//     C(2λ + 2λ', 2λ) Σ F F'/(4 (Δ + Δ')),
//
// and over levels above both states that sum is (1/2π) ∫ α(iω) α'(iω) dω. The integral gets the
// sign of Δ + Δ' wrong for a level below an excited state, so such levels are taken out and summed
// apart.
#include "polmesh/response/dispersion.hpp"

#include <algorithm>
#include <array>
#include <deque>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/response/observable.hpp"
#include "polmesh/solver/level_search.hpp"

namespace polmesh {
namespace {

constexpr int kMultipoles = 3;
using Coefficients = std::array<Bounded, kMultipoles>;
using Polarizabilities = std::array<Bounded, kMultipoles>;

// The n of the lowest s level that is not filled by the core: the row of the periodic table.
int ground_n(const Atom& atom) {
  if (atom.traits().kind != PotentialKind::core) return 1;
  constexpr std::array kNobleGases{2, 10, 18, 36, 54, 86, 118};
  return 1 +
         static_cast<int>(std::ranges::count_if(kNobleGases, [&](int Z) { return Z < atom.Z(); }));
}

// One atom's responses to the three multipoles.
class Partner {
 public:
  explicit Partner(Case input) {
    if (input.state.wave.l != 0) fail("dispersion needs s states, not {}", input.state.name());
    if (input.N || input.levels)
      fail("dispersion takes neither the Laguerre mesh nor measured levels");
    for (input.multipole = 1; input.multipole <= kMultipoles; ++input.multipole) {
      Problem problem = problem_of(input);
      const int ground = ground_n(problem.atom);
      if (input.state.n < ground)
        fail("{} is a core level; the valence level is {}s", input.state.name(), ground);
      is_excited_ = input.state.n > ground;
      if (is_excited_) exclude_lower_levels(problem, ground);
      scalars_.push_back(Observable::scalar(responses_.emplace_back(std::move(problem))));
    }
  }

  [[nodiscard]] bool is_excited() const { return is_excited_; }
  Response& response(int multipole) { return responses_[multipole - 1]; }

  Bounded scalar(int multipole, const Frequency& frequency, int digits, double harmless = 0) {
    const Observable& scalar = scalars_[multipole - 1];
    const auto goal = [&](const Sums& sums) {
      return shortfall(scalar.value(sums), digits, harmless);
    };
    return scalar.value(response(multipole).converge(frequency, digits, goal));
  }

 private:
  // Levels below the ground level are the core's. They are filled, and stay in the integral.
  static void exclude_lower_levels(Problem& problem, int ground) {
    const Atom& atom = problem.atom;
    const double floor = level_energy(atom, {ground, problem.initial.state.wave});
    for (Channel& channel : problem.channels) {
      const int first = ground == 1 ? 0 : count_levels(atom, channel.wave, floor);
      const int end = count_levels(atom, channel.wave, problem.initial.energy);
      for (int index = first; index < end; ++index) {
        const State state = State::at_index(channel.wave, index);
        if (std::ranges::count(channel.excluded, state, &Level::state) > 0) continue;
        channel.excluded.push_back({state, level_energy(atom, state)});
      }
    }
  }

  std::deque<Response> responses_;
  std::vector<Observable> scalars_;
  bool is_excited_ = false;
};

// Adds C(2λ + 2λ', 2λ) × term to the coefficient that it belongs to.
void add_term(Coefficients& sums, int first, int second, const Bounded& term) {
  Wide binomial = 1.0;
  for (double k = 1; k <= 2 * first; ++k) binomial = binomial * (2 * second + k) / k;
  sums[first + second - 2] += binomial * term;
}

// With ω = ω₀ sinh t the integrand is even, analytic in a strip and falls as e^(−3t), so the
// trapezoidal rule doubles its digits each time its step is halved.
class CasimirPolder {
 public:
  CasimirPolder(Partner& first, Partner& second, int digits)
      : atoms_{&first, &second}, digits_(digits) {
    for (std::size_t a = 0; a < atoms_.size(); ++a) {
      for (int k = 0; k < kMultipoles; ++k)
        static_[a][k] = atoms_[a]->scalar(k + 1, {}, digits + 1);
      // α(iω) is flat up to about the nearest level, which the static solution's norm reveals.
      scale_ = std::min(
          scale_,
          atoms_[a]->response(1).converge({}, 3, [](const Sums&) { return 0.0; }).least_gap / 2);
    }
  }

  Coefficients integrate() {
    Coefficients sum = products(static_);
    for (Bounded& term : sum) term = Wide(0.5) * term;
    double step = 0.5;
    add_points(sum, step, step);
    for (int halving = 0;; ++halving) {
      const Coefficients coarse = sum;
      add_points(sum, step / 2, step);
      step /= 2;
      Coefficients integral;
      bool settled = true;
      for (int k = 0; k < kMultipoles; ++k) {
        const double change = std::abs(to_double(sum[k].value - 2.0 * coarse[k].value));
        settled = settled && change <= std::max(tolerance() * sum[k].magnitude(), sum[k].error);
        integral[k] =
            step * Wide(scale_) / Wide::_2pi * Bounded{sum[k].value, sum[k].error + change};
      }
      if (settled || halving == 5) return integral;
    }
  }

 private:
  [[nodiscard]] double tolerance() const { return 0.01 * std::pow(10.0, -digits_); }

  static Coefficients products(const std::array<Polarizabilities, 2>& alpha) {
    Coefficients sums;
    for (int a = 1; a <= kMultipoles; ++a) {
      for (int b = 1; a + b <= kMultipoles + 1; ++b)
        add_term(sums, a, b, alpha[0][a - 1] * alpha[1][b - 1]);
    }
    return sums;
  }

  // Adds the points start, start + stride, … until the rest cannot matter.
  void add_points(Coefficients& sum, double start, double stride) {
    for (double t = start; t < 60; t += stride) {
      const Wide omega = scale_ * sinh(Wide(t));
      std::array<Polarizabilities, 2> alpha;
      for (std::size_t a = 0; a < atoms_.size(); ++a) {
        for (int k = 0; k < kMultipoles; ++k) {
          alpha[a][k] = atoms_[a]->scalar(k + 1, {omega, true}, digits_ + 1,
                                          tolerance() * static_[a][k].magnitude());
        }
      }
      const Coefficients terms = products(alpha);
      Coefficients rest;
      bool negligible = true;
      for (int k = 0; k < kMultipoles; ++k) {
        const Bounded term = cosh(Wide(t)) * terms[k];
        sum[k] += term;
        rest[k].error =
            term.magnitude() / stride;  // a geometric series, falling at least as e^(−t)
        negligible = negligible && rest[k].error <= 0.1 * tolerance() * sum[k].magnitude();
      }
      if (negligible) {
        for (int k = 0; k < kMultipoles; ++k) sum[k] += rest[k];
        return;
      }
    }
    fail("the integral over imaginary frequencies does not converge");
  }

  std::array<Partner*, 2> atoms_;
  int digits_;
  std::array<Polarizabilities, 2> static_;
  double scale_ = HUGE_VAL;
};

// The levels taken out of the excited atom's sums, each with all levels of the other atom.
void add_excluded_levels(Coefficients& sums, Partner& excited, Partner& ground, int digits) {
  for (int a = 1; a <= kMultipoles; ++a) {
    Response& response = excited.response(a);
    const Sums own = response.converge(
        {}, digits + 4, [&](const Sums& s) { return shortfall(s.energy, digits + 2); });
    for (std::size_t c = 0; c < own.channels.size(); ++c) {
      for (const auto& [energy, strength] : own.channels[c].excluded) {
        const Bounded released = own.energy - energy;
        const Bounded numerator = response.factor(c) * response.scalar_weight() * strength;
        for (int b = 1; a + b <= kMultipoles + 1; ++b) {
          // Σ F'/(Δ' − released), at both ends of the error bar of the energy.
          const auto at = [&](double shift) {
            return located(
                [] { return "the excited atom's decay excites or ionizes the other"; },
                [&] {
                  return ground.scalar(b, {released.value + shift, false, true}, digits + 2);
                });
          };
          const Bounded low = at(-released.error);
          const Bounded high = at(released.error);
          const Bounded sum{low.value, (high - low).magnitude() + (high - low).error};
          add_term(sums, a, b, Wide(0.25) * (numerator * sum));
        }
      }
    }
  }
}

}  // namespace

Dispersion dispersion(const Case& first, const Case& second) {
  const int digits = requested_digits(first);
  Partner a(first);
  Partner b(second);
  if (a.is_excited() && b.is_excited()) {
    fail(
        "one atom must be in its ground state: two excited ones have pair states of the same "
        "energy");
  }
  Coefficients sums = CasimirPolder(a, b, digits).integrate();
  if (a.is_excited()) add_excluded_levels(sums, a, b, digits);
  if (b.is_excited()) add_excluded_levels(sums, b, a, digits);

  const auto converted = [&](int k) {
    const Wide unit = energy_unit(first.units) * power(length_unit(first.units), 6 + 2 * k);
    const Estimate coefficient = (unit * sums[k]).estimate();
    if (coefficient.digits() == 0) fail("not one digit of C{} could be reached", 6 + 2 * k);
    return coefficient;
  };
  return {converted(0), converted(1), converted(2)};
}

}  // namespace polmesh
