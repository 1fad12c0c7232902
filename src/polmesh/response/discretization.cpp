#include "polmesh/response/discretization.hpp"

#include "polmesh/solver/first_order.hpp"

namespace polmesh {
namespace {

// In units of ε times the sum of the magnitudes that were added; see bound_state.cpp.
// The rounding of lengths enters with the power of r, so the multipole is added.
constexpr double kSumRounding = 4;

template <class Real>
class DiscretizationIn final : public Discretization {
  using Levels = std::vector<BoundState<Real>>;

 public:
  DiscretizationIn(const Problem& problem, const Grading& grading)
      : problem_(problem),
        H_(problem.atom, grading),
        initial_(solve(problem.initial)),
        source_(times_multipole(initial_.spinor)),
        source_norm_(std::sqrt(H_.absolute_overlap(source_, source_))) {
    if (problem.atom.traits().kind == PotentialKind::given) {
      for (const Real& r : H_.r())
        doubt_.push_back(problem.atom.potential_uncertainty(to_double(r)));
    }
    fixed_.energy = energy_of(initial_);
    fixed_.radius = std::sqrt(
        weighted_density(initial_, [&](std::size_t i) { return square(to_double(H_.r()[i])); }));
    fixed_.least_gap = HUGE_VAL;
    for (const Channel& channel : problem.channels) {
      Levels& levels = excluded_.emplace_back();
      auto& listed = fixed_.channels.emplace_back().excluded;
      for (const Level& level : channel.excluded) {
        levels.push_back(level.state == problem.initial.state ? initial_ : solve(level));
        listed.push_back({energy_of(levels.back()), strength_of(levels.back())});
      }
    }
  }

  [[nodiscard]] RadialSums<Sampled> sums(const Frequency& frequency) const override {
    RadialSums<Sampled> result = fixed_;
    const Real omega = as<Real>(frequency.omega);
    const bool one_sum = frequency.imaginary || frequency.absorption_only || omega == 0.0;
    // Counting cannot tell a degenerate level from one that is a rounding error away.
    const int side = one_sum || magnitude(omega) < 1e3 * initial_.energy_rounding ? 0 : 1;
    for (std::size_t c = 0; c < excluded_.size(); ++c) {
      auto& channel = result.channels[c];
      channel.absorption = frequency.imaginary
                               ? sum_at(c, Complex<Real>(initial_.energy, omega), 0, result)
                               : sum_at(c, initial_.energy + omega, side, result);

      channel.emission =
          one_sum ? channel.absorption : sum_at(c, initial_.energy - omega, -side, result);
    }
    return result;
  }

 private:
  [[nodiscard]] BoundState<Real> solve(const Level& level) const {
    return bound_state(H_, level.state, level.energy, problem_.atom.traits().threshold);
  }

  template <class T>
  [[nodiscard]] Spinor<T> times_multipole(Spinor<T> y) const {
    for (int k = 0; k < problem_.multipole; ++k) {
      for (std::size_t i = 0; i < H_.size(); ++i) {
        y.P[i] = y.P[i] * H_.r()[i];
        y.q[i] = y.q[i] * H_.r()[i];
      }
    }
    return y;
  }

  template <class T>
  [[nodiscard]] T density(const Spinor<T>& a, const Spinor<Real>& b, std::size_t i) const {
    return (a.P[i] * b.P[i] + a.q[i] * b.q[i] * H_.inverse_c2()) * H_.weights()[i];
  }

  template <class Weight>
  [[nodiscard]] double weighted_density(const BoundState<Real>& level, const Weight& weight) const {
    return H_.template sum<double>([&](std::size_t i) {
      return to_double(density(level.spinor, level.spinor, i)) * weight(i);
    });
  }

  // How far the potential's uncertainty can move the level's spinor.
  [[nodiscard]] double spinor_doubt(const BoundState<Real>& level) const {
    if (doubt_.empty()) return 0;
    return 2 *
           std::sqrt(weighted_density(level, [&](std::size_t i) { return square(doubt_[i]); })) /
           level.spacing;
  }

  [[nodiscard]] Sampled energy_of(const BoundState<Real>& level) const {
    return {Wide(level.energy), level.energy_rounding,
            doubt_.empty() ? 0 : weighted_density(level, [&](std::size_t i) { return doubt_[i]; })};
  }

  [[nodiscard]] Sampled strength_of(const BoundState<Real>& level) const {
    const Real element = H_.overlap(level.spinor, source_);
    const double rounding =
        (level.spinor_rounding + initial_.spinor_rounding +
         2 * problem_.multipole * kEpsilon<Real>)*H_.absolute_overlap(level.spinor, source_);
    const double data = (spinor_doubt(level) + spinor_doubt(initial_)) * source_norm_;
    const auto of_square = [&](double error) { return error * (2 * magnitude(element) + error); };
    return {Wide(square(element)), of_square(rounding), of_square(data)};
  }

  // The levels below `energy` count `side` times towards the resonances of `result`.
  template <class T>
  [[nodiscard]] Sampled sum_at(std::size_t c, const T& energy, int side,
                               RadialSums<Sampled>& result) const {
    const RadialEquation<Real, T> equation(H_, problem_.channels[c].wave.kappa(), energy);
    const Spinor<T> source{{source_.P.begin(), source_.P.end()},
                           {source_.q.begin(), source_.q.end()}};
    const FirstOrder<T> solution = first_order<Real, T>(equation, source, excluded_[c]);
    const double norm2 = H_.absolute_overlap(solution.y, solution.y);
    result.least_gap = std::min(result.least_gap, source_norm_ / std::sqrt(norm2));
    result.resonances += side * solution.levels_below;

    // The sum moves by y·y δE with the energy, and by 2 y·δb with the source.
    Sampled sum{Wide(real_part(solution.sum))};
    sum.rounding = (kSumRounding + 2 * problem_.multipole) * kEpsilon<Real> * solution.scale +
                   norm2 * (initial_.energy_rounding + kEpsilon<Real> * magnitude(energy)) +
                   2 * initial_.spinor_rounding * H_.absolute_overlap(solution.y, source_);
    for (const BoundState<Real>& level : excluded_[c]) {
      if (level.energy < real_part(energy)) result.resonances -= side;
      const double element = magnitude(H_.overlap(level.spinor, source_));
      sum.rounding +=
          2 * element * level.spinor_rounding * H_.absolute_overlap(solution.y, level.spinor);
      sum.data += 2 * element * spinor_doubt(level) * std::sqrt(norm2);
    }
    if (!doubt_.empty()) sum.data += doubt_of_sum(solution.y);
    return sum;
  }

  // A change δV moves the sum by ∫ δV [(y·y) ψ² − y² − 2 ψ z] dr, where z solves the equation of
  // the state ψ itself with the source r^λ y. The worst δV has the sign of the bracket everywhere.
  template <class T>
  [[nodiscard]] double doubt_of_sum(const Spinor<T>& y) const {
    const RadialEquation<Real, T> own(H_, problem_.initial.state.wave.kappa(), T(initial_.energy));
    const Spinor<T> z = first_order<Real, T>(own, times_multipole(y), {&initial_, 1}).y;
    const Spinor<Real>& psi = initial_.spinor;
    const T norm2 = H_.overlap(y, y);
    return H_.template sum<double>([&](std::size_t i) {
      const T y2 = (square(y.P[i]) + square(y.q[i]) * H_.inverse_c2()) * H_.weights()[i];
      const T cross = density(z, psi, i);
      return doubt_[i] * magnitude(norm2 * density(psi, psi, i) - y2 - cross - cross);
    });
  }

  const Problem& problem_;
  GradedHamiltonian<Real> H_;
  BoundState<Real> initial_;
  Spinor<Real> source_;
  double source_norm_;
  std::vector<double> doubt_;  // the potential's uncertainty at each node, if it has one
  std::vector<Levels> excluded_;
  RadialSums<Sampled> fixed_;  // the part that does not depend on the frequency
};

}  // namespace

std::unique_ptr<Discretization> Discretization::make(const Problem& problem, const Grading& grading,
                                                     Precision precision) {
  if (precision == Precision::plain)
    return std::make_unique<DiscretizationIn<double>>(problem, grading);
  if (precision == Precision::extended) {
    return std::make_unique<DiscretizationIn<Extended>>(problem, grading);
  }
  return std::make_unique<DiscretizationIn<Wide>>(problem, grading);
}

}  // namespace polmesh
