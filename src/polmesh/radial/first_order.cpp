#include "polmesh/radial/first_order.hpp"

namespace polmesh {
namespace {

constexpr int kMostCorrections = 12;
// The last gain is added to a sum. So the corrections may end at this power of ε, if what that gain
// itself misses is only rounding.
constexpr double kPowerForSum = 0.8;
// A gain that repeats itself to this share is one that no correction removes.
constexpr double kSteadyGain = 1e-6;
constexpr double kHarmlessMismatch = 0.1;  // between q and P, in roundings of y

[[noreturn]] void stall() {
  throw Stalled(
      "the inhomogeneous equation is singular: another level is degenerate with this energy");
}

template <class T>
double largest(const NodeArray<T>& values) {
  double size = 0;
  for (const T& value : values) size = std::max(size, magnitude(value));
  return size;
}

}  // namespace

template <class Real, class T>
Resolvent<Real, T>::Resolvent(RadialEquation<Real, T> equation, Levels excluded)
    : equation_(std::move(equation)), factor_(equation_), excluded_(excluded) {}

template <class Real, class T>
double Resolvent<Real, T>::project_out(Spinor<T>& x) const {
  const GradedHamiltonian<Real>& H = equation_.hamiltonian();
  double mismatch = 0;
  for (const BoundState<Real>* level : excluded_) {
    const T share = H.overlap(x, level->spinor);
    add_multiple(x, T(-share), level->spinor);
    const double gap = magnitude(equation_.energy() - T(level->energy));
    mismatch += magnitude(share) * (kEpsilon<Real> + gap * to_double(H.inverse_c2()));
  }
  return mismatch;
}

// The residual of P = 0 needs no more precision than the factor has.
template <class Real, class T>
Spinor<T> Resolvent<Real, T>::first_solution(const Spinor<T>& source) const {
  using R = Rough<Real>;
  const GradedHamiltonian<Real>& H = equation_.hamiltonian();
  auto part = in_precision<R>(source.q);
  for (std::size_t i = 0; i < H.size(); ++i)
    part[i] = part[i] * in_precision<R>(equation_.inverse_m()[i]) * as<R>(H.inverse_c2());
  part = apply_adjoint(H, equation_.kappa(), part);
  for (std::size_t i = 0; i < H.size(); ++i)
    part[i] += in_precision<R>(source.P[i]) * as<R>(H.weights()[i]);
  Spinor<T> y;
  correct(y, factor_.solve(in_precision<Real>(std::move(part))), source);
  return y;
}

template <class Real, class T>
void Resolvent<Real, T>::correct(Spinor<T>& y, const NodeArray<T>& change,
                                 const Spinor<T>& source) const {
  const GradedHamiltonian<Real>& H = equation_.hamiltonian();
  const auto complete = [&] {
    y.q = equation_.small_component(apply_A(H, equation_.kappa(), y.P), &source);
  };
  y.P.resize(change.size());
  set_each(y.P, [&](const NodeRun& at) { return at(y.P) + at(change); });
  complete();
  if (excluded_.empty()) return;
  const double mismatch = project_out(y);
  if (!(mismatch <= kHarmlessMismatch * kEpsilon<Real> * std::sqrt(H.absolute_overlap(y, y))))
    complete();
}

template <class Real, class T>
FirstOrder<T> Resolvent<Real, T>::solve(Spinor<T> source, Wanted wanted) const {
  const GradedHamiltonian<Real>& H = equation_.hamiltonian();
  const double tolerance =
      wanted == Wanted::sum ? std::pow(kEpsilon<Real>, kPowerForSum) : kEpsilon<Real>;
  project_out(source);
  FirstOrder<T> result{first_solution(source), {}};
  Spinor<T>& y = result.y;
  T earlier_gain = H.dot(source.P, y.P);
  for (int step = 0; step < kMostCorrections; ++step) {
    result.residual = equation_.residual(y, &source);
    const NodeArray<T> change = factor_.solve(result.residual);
    const T gain =
        sum_of<T>(H.size(), [&](const NodeRun& at) { return at(result.residual) * at(change); });
    result.scale = 2 * H.absolute_overlap(y, source) + equation_.absolute_form(y);
    // An excluded level ends with the mesh, and an outgoing wave does not. What that leaves of the
    // gain is an error of the mesh, which no correction removes.
    const bool is_steady =
        equation_.sigma() && magnitude(gain - earlier_gain) < kSteadyGain * magnitude(gain);
    // The gains fall as the square of the factor's relative error, which is large beside a level.
    const double missed =
        magnitude(gain) * std::min(1.0, std::sqrt(magnitude(gain) / magnitude(earlier_gain)));
    const bool is_small =
        magnitude(gain) <= tolerance * result.scale && missed <= kEpsilon<Real> * result.scale;
    earlier_gain = gain;
    if ((is_steady || is_small) && std::isfinite(result.scale)) {
      const T driven = H.dot(source.P, y.P);
      result.sum = driven + driven - equation_.form(y) + gain;
      return result;
    }
    correct(y, change, source);
  }
  stall();
}

// Each step shrinks the error by the ratio of its change to the one before.
template <class Real, class T>
Spinor<T> Resolvent<Real, T>::apply(Spinor<T> source) const {
  project_out(source);
  Spinor<T> y = first_solution(source);
  const double size = largest(y.P);
  double previous = size;
  for (int step = 0; step < kMostCorrections; ++step) {
    NodeArray<T> change = y.P;
    correct(y, factor_.solve(equation_.residual(y, &source)), source);
    add_multiple(change, T(-1.0), y.P);  // without excluded levels
    const double latest = largest(change);
    if (latest * latest <= kResolventRounding * kEpsilon<Real> * size * previous) return y;
    previous = latest;
  }
  stall();
}

template class Resolvent<double>;
template class Resolvent<Extended>;
template class Resolvent<Wide>;
template class Resolvent<double, Complex<double>>;
template class Resolvent<Extended, Complex<Extended>>;
template class Resolvent<Wide, Complex<Wide>>;

}  // namespace polmesh
