// The shift is −(2/πc³) P∫ α(ω) ω³/(e^(ω/kT) − 1) dω. On the ray ω e^(iπ/4) the integrand has no
// pole, and the real part of that integral is the principal value. In ln ω the poles of α and of
// Planck's law are both π/4 away.
#include "polmesh/response/blackbody.hpp"

#include <numbers>

#include "polmesh/convergence/trapezoid.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/response/thermal_light.hpp"

namespace polmesh {
namespace {

constexpr double kPeak = 4;  // of the integrand, in ω/kT
// The rule's error for Planck's law goes as Γ(4 + 2πi/step).
constexpr double kPlanckGrowth = 3.5;

// x⁴/(e^x − 1). Near 0 the difference loses digits, of which a Wide has enough.
Complex<Wide> planck(const Complex<Wide>& x) {
  return square(square(x)) / (exp(x) - Complex<Wide>(1.0));
}

}  // namespace

Uncertain blackbody_shift(Polarizability& alpha, const Decimal& temperature, int digits,
                          const Case& input) {
  const Wide kT = ThermalLight(temperature).kT();
  if (kT == 0.0) return {};
  const Observable& scalar = alpha.scalar();
  // The digits that the rule reaches are counted in the unit in which they are printed.
  const Wide factor = -2.0 * hartree_in_hertz() * power(kT, 4) /
                      (Wide::_pi * power(as<Wide>(alpha.system().input().c), 3));
  const Integrand integrand = [&](const Wide& t, int needed) {
    const Wide x = kPeak * exp(t);
    const Frequency frequency{x * kT, Frequency::Axis::diagonal};
    const Response response = alpha.converge(frequency, needed, [&](const Response& trial) {
      const Bounded real = scalar.number(trial);
      const Bounded imaginary = scalar.imaginary(trial).number;
      return (real.error + imaginary.error) * std::pow(10.0, needed) /
             (real.magnitude() + imaginary.magnitude());
    });
    const Complex<Wide> weight = planck(Frequency{x, Frequency::Axis::diagonal}.value()) * factor;
    const Uncertain real = scalar.value(response);
    const Uncertain imaginary = scalar.imaginary(response);
    return std::vector<IntegrandValue>{{weight.re * real - weight.im * imaginary,
                                        std::hypot(to_double(weight.re), to_double(weight.im)) *
                                            std::hypot(real.value(), imaginary.value())}};
  };
  return integrate(integrand, {std::numbers::pi / 4, false, kPlanckGrowth}, digits, input).front();
}

}  // namespace polmesh
