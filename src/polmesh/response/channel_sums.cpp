#include "polmesh/response/channel_sums.hpp"

namespace polmesh {
namespace {

// Adds strength × f(gap), where f has the given value and slope.
void add_term(Uncertain& sum, const Uncertain& strength, const Uncertain& gap, const Wide& value,
              double slope, double steepest) {
  sum.number += value * strength.number;
  sum.number.error +=
      (strength.number.magnitude() + strength.number.error) * steepest * gap.number.error;
  sum.add_shares(strength, to_double(value));
  sum.add_shares(gap, strength.value() * slope);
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

void ChannelSums::add_level(const Uncertain& strength, const Uncertain& gap,
                            const Frequency& frequency) {
  const Complex<Wide> omega = frequency.value();
  for (const double side : {+1.0, -1.0}) {
    Uncertain& sum = side > 0 ? absorption : emission;
    const Complex<Wide> inverse =
        inverse_for(sum.number, strength.number.magnitude(), gap.number.value,
                    side > 0 || frequency.absorption_only ? omega : -omega);
    const Complex<double> rough = in_precision<double>(inverse);
    const Complex<double> slope = -square(rough);
    const double nearest = 1 / std::sqrt(square(rough.re) + square(rough.im)) - gap.number.error;
    const double steepest = nearest > 0 ? 1 / square(nearest) : HUGE_VAL;
    add_term(sum, strength, gap, inverse.re, slope.re, steepest);
    if (frequency.axis == Frequency::Axis::diagonal)
      add_term(imaginary, strength, gap, inverse.im, slope.im, steepest);
  }
}

}  // namespace polmesh
