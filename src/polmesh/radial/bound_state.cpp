#include "polmesh/radial/bound_state.hpp"

#include <optional>
#include <utility>

#include "polmesh/radial/band_factor.hpp"

namespace polmesh {
namespace {

// In units of ε times the sum of the magnitudes that were added. Each is a few times the largest
// error that the sweep against higher precision shows (tests/accuracy).
constexpr double kEnergyRounding = 4;
constexpr double kSpinorRounding = 8;
// A shift that is as close as intended gives this fraction of an inverse iteration's largest
// growth.
constexpr double kLeastGrowth = 0.01;
// The shift stays so many roundings off the level: a factor that is singular to its last bit would
// turn the rounding of the energy into an error of the spinor.
constexpr double kRoundingsApart = 5e4;
// In level spacings. The shift should come this close to the energy, but after a few attempts
// rounding is what keeps them apart, and the second distance will do.
constexpr double kCloseShift = 1e-9;
constexpr double kNearShift = 1e-5;
// With a core, a new factor costs more than the corrections that this distance takes.
constexpr double kShiftBesideCore = 3e-4;
constexpr int kStrictAttempts = 4;
// The iteration converges cubically, so these only end one that has gone astray.
constexpr int kMostAttempts = 12;
constexpr int kMostSpinorCorrections = 20;
// A small pivot can make one correction shrink far less than the one before it did.
constexpr double kRateMargin = 1e4;
// Below this fraction of its largest value, P may be rounding noise, as it is at the origin for
// high l.
constexpr double kAboveNoise = 1e-6;
// A bracket grows to a million times its first width at most, and is then cut to a thousandth.
constexpr int kMostBracketDoublings = 20;
constexpr int kBracketHalvings = 10;

template <class Real>
class Iteration {
 public:
  Iteration(const GradedHamiltonian<Real>& H, const State& state, double guess, double threshold)
      : H_(H), state_(state), kappa_(state.wave.kappa()), threshold_(threshold) {
    level_.energy = guess;
    // The start has no tail: r^λ would magnify even the 1e-27 that the iteration leaves of one.
    level_.spinor.P.resize(H.size());
    for (std::size_t i = 0; i < H.size(); ++i) level_.spinor.P[i] = H.V()[i] < guess ? 1.0 : 0.0;
    if (std::ranges::count(level_.spinor.P, 1.0) == 0) level_.spinor.P.front() = 1.0;
  }

  // Rayleigh-quotient iteration, until the factored shift is all but the energy.
  // Returns false if it ends at another level.
  bool approach() {
    const double guess = to_double(level_.energy);
    int below_guess = 0;
    const double apart = kRoundingsApart * kEpsilon<Rough<Real>> *
                         std::min(std::abs(threshold_ - guess), std::abs(guess));
    for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
      const Real shift = level_.energy - apart;
      level_.energy = shift;
      equation_.emplace(H_, state_, shift);
      factor_.emplace(*equation_);
      if (attempt == 0) below_guess = factor_->negative_pivots();
      if (inverse_iteration() * apart < kLeastGrowth) inverse_iteration();
      update_energy();
      offset_ = magnitude(level_.energy - shift) / level_.spacing;
      if (offset_ > 2 * apart / level_.spacing + allowed_offset(attempt)) continue;

      const double rise = (to_double(level_.energy) - guess) / level_.spacing;
      const bool is_wanted = (below_guess == state_.index() && rise > -kNearShift) ||
                             (below_guess == state_.index() + 1 && rise < kNearShift);
      return is_wanted && std::abs(factor_->negative_pivots() - state_.index() - 0.5) < 1;
    }
    return false;
  }

  // Residual inverse iteration: the rough factor corrects, the exact residual decides.
  BoundState<Real> refine() {
    double previous = 1;
    for (int step = 0; step < kMostSpinorCorrections; ++step) {
      const double size = correct();
      update_energy();
      // The next correction would be this one times the rate so far.
      const double left = kRateMargin * size * std::max(size / previous, offset_);
      const double rounding = kSpinorRounding * kEpsilon<Real> * (1 + scale_ / level_.spacing);
      if (left < kEpsilon<Real> || size < rounding) {
        level_.energy_rounding =
            kEnergyRounding * kEpsilon<Real> * (scale_ + magnitude(level_.energy));
        level_.spinor_rounding = rounding;
        make_first_lobe_positive();
        return std::move(level_);
      }
      previous = size;
    }
    throw Stalled(fmt::format("the level {} did not converge", state_.name()));
  }

 private:
  [[nodiscard]] double allowed_offset(int attempt) const {
    if (equation_->exchange() != nullptr) return kShiftBesideCore;
    return attempt < kStrictAttempts ? kCloseShift : kNearShift;
  }

  void make_first_lobe_positive() {
    Spinor<Real>& y = level_.spinor;
    const double least = kAboveNoise * magnitude(std::ranges::max(y.P, {}, magnitude_of));
    if (*std::ranges::find_if(y.P, [&](const Real& P) { return magnitude(P) > least; }) > 0.0)
      return;
    rescale(y.P, Real(-1.0));
    rescale(y.q, Real(-1.0));
  }

  static double magnitude_of(const Real& x) { return magnitude(x); }

  // Returns by how much P grew.
  double inverse_iteration() {
    NodeArray<Real>& P = level_.spinor.P;
    const double before = H_.rough_norm(P);
    P = factor_->solve(product(std::move(P), H_.weights()));
    const double after = H_.rough_norm(P);
    rescale(P, Real(1 / after));
    return after / before;
  }

  // Sets the energy to the Rayleigh quotient, and q to go with it. Normalizes.
  void update_energy() {
    Spinor<Real>& y = level_.spinor;
    const NodeArray<Real> slope = apply_A(H_, kappa_, y.P);
    y.q = equation_->small_component(slope);
    scale_ = equation_->absolute_form(y);
    Real norm2 = H_.overlap(y, y);
    const Real change = equation_->form(y) / norm2;
    if (!std::isfinite(to_double(change))) throw Stalled("a bound level overflowed");
    if (magnitude(change) > kEpsilon<Real> * scale_ / 2) {  // else it is only rounding
      level_.energy += change;
      equation_.emplace(H_, state_, level_.energy);
      y.q = equation_->small_component(slope);
      norm2 = H_.overlap(y, y);
    }
    level_.spacing = std::min(std::abs(threshold_ - to_double(level_.energy)), scale_) / state_.n;
    const Real norm = 1.0 / sqrt(norm2);
    rescale(y.P, norm);
    rescale(y.q, norm);
  }

  // Returns the relative size of the correction.
  double correct() {
    NodeArray<Real>& P = level_.spinor.P;
    NodeArray<Real> change = factor_->solve(equation_->residual(level_.spinor));
    add_multiple(change, Real(-H_.dot(change, P) / H_.dot(P, P)), P);
    add_multiple(P, Real(1.0), change);
    return H_.rough_norm(change);
  }

  const GradedHamiltonian<Real>& H_;
  State state_;
  int kappa_;
  double threshold_;
  BoundState<Real> level_;
  std::optional<RadialEquation<Real>> equation_;
  std::optional<BandFactor<Real>> factor_;
  double scale_ = 0;   // kinetic and potential energy, added without sign
  double offset_ = 0;  // of the factored shift from the energy, in level spacings
};

// Counts levels on this very mesh, until the wanted one is alone in a narrow bracket.
template <class Real>
double isolated(const GradedHamiltonian<Real>& H, const State& state, double guess) {
  const auto is_above = [&](double energy) {
    return BandFactor<Real>(RadialEquation<Real>(H, state, energy)).negative_pivots() >
           state.index();
  };
  double low = guess;
  double high = guess;
  double step = std::abs(guess) / (4 * state.n);
  for (int tries = 0; tries < kMostBracketDoublings && is_above(low); ++tries, step *= 2)
    high = std::exchange(low, low - step);
  for (int tries = 0; tries < kMostBracketDoublings && !is_above(high); ++tries, step *= 2)
    low = std::exchange(high, high + step);
  for (int halving = 0; halving < kBracketHalvings; ++halving)
    (is_above((low + high) / 2) ? high : low) = (low + high) / 2;
  return (low + high) / 2;
}

}  // namespace

template <class Real>
BoundState<Real> bound_state(const GradedHamiltonian<Real>& H, const State& state, double guess,
                             double threshold) {
  for (const bool is_retry : {false, true}) {
    Iteration<Real> iteration(H, state, is_retry ? isolated(H, state, guess) : guess, threshold);
    if (iteration.approach()) return iteration.refine();
  }
  throw Stalled(fmt::format("the level {} could not be told from its neighbours", state.name()));
}

template BoundState<double> bound_state(const GradedHamiltonian<double>&, const State&, double,
                                        double);
template BoundState<Extended> bound_state(const GradedHamiltonian<Extended>&, const State&, double,
                                          double);
template BoundState<Wide> bound_state(const GradedHamiltonian<Wide>&, const State&, double, double);

}  // namespace polmesh
