#include "polmesh/response/channel_sums.hpp"

namespace polmesh {
namespace {

Complex<Wide> omega_on(double side, const Frequency& frequency) {
  return side > 0 || frequency.absorption_only ? frequency.value() : -frequency.value();
}

// 1/(gap − ω), in Extended where the sum's error dwarfs that rounding: a Wide is slow to divide.
Complex<Wide> inverse_for(Bounded& sum, double strength, const Wide& gap,
                          const Complex<Wide>& omega) {
  const Complex<Extended> detuning = as<Extended>(gap) - in_precision<Extended>(omega);
  const double size = strength * (magnitude(gap) + magnitude(omega)) / square(magnitude(detuning));
  if (!(sum.error > 1e-24 * size)) return reciprocal(gap - omega);
  sum.error += 32 * kEpsilon<Extended> * size;
  return omega.im == 0.0 ? Complex<Wide>(1.0 / detuning.re)
                         : in_precision<Wide>(reciprocal(detuning));
}

}  // namespace

void ChannelSums::add_level(const Bounded& strength, const Bounded& gap,
                            const Frequency& frequency) {
  for (const double side : {+1.0, -1.0}) {
    Bounded& sum = (side > 0 ? absorption : emission).number;
    const Complex<Wide> inverse =
        inverse_for(sum, strength.magnitude(), gap.value, omega_on(side, frequency));
    const Complex<double> rough = in_precision<double>(inverse);
    const double nearest = 1 / std::sqrt(square(rough.re) + square(rough.im)) - gap.error;
    const double steepest = nearest > 0 ? 1 / square(nearest) : HUGE_VAL;
    const double by_gap = (strength.magnitude() + strength.error) * steepest * gap.error;
    sum += inverse.re * strength;
    sum.error += by_gap;
    if (frequency.axis != Frequency::Axis::diagonal) continue;
    imaginary.number += inverse.im * strength;
    imaginary.number.error += by_gap;
  }
}

void ChannelSums::add_doubt_of_level(const Bounded& strength, const Bounded& gap,
                                     const LevelDoubts& doubts, const Frequency& frequency) {
  for (const double side : {+1.0, -1.0}) {
    const Complex<Extended> detuning =
        as<Extended>(gap.value) - in_precision<Extended>(omega_on(side, frequency));
    const Complex<double> inverse = reciprocal(in_precision<double>(detuning));
    const Complex<double> slope = -square(inverse) * to_double(strength.value);
    Uncertain& sum = side > 0 ? absorption : emission;
    sum.add_shares(doubts.strength, inverse.re);
    sum.add_shares(doubts.gap, slope.re);
    if (frequency.axis != Frequency::Axis::diagonal) continue;
    imaginary.add_shares(doubts.strength, inverse.im);
    imaginary.add_shares(doubts.gap, slope.im);
  }
}

}  // namespace polmesh
