// # The sublevels that a lab has
//
// A real atom has a nuclear spin I, and sits in a magnetic field and in a laser beam. Its level j
// then splits into $(2j + 1)(2I + 1)$ sublevels. They are the eigenstates of one small matrix,
//
// $$H = A\,\mathbf{I}\cdot\mathbf{J} + H_Q + \mu_B B\,(g_jJ_z + g_II_z) -
// \dfrac{F^2}{4}\,\mathbf{e}^*T\,\mathbf{e},$$
//
// in which $H_Q$ is the quadrupole interaction, and $T$ is the scattering tensor of the light
// $F\,\mathrm{Re}(\mathbf{e}\,e^{-i\omega t})$.

#include <numbers>
#include <set>

#include "support/shown.hpp"
#include "support/sublevel_cases.hpp"

namespace polmesh {
namespace {

using testing::Contains;
using testing::HasSubstr;

// ## The Breit–Rabi formula
//
// For j = 1/2, each m has at most two states. With the interval $W = A(I + 1/2)$ and
// $x = (g_j - g_I)\,\mu_BB/W$, their energies are
//
// $$E = -\dfrac{A}{4} + g_I\mu_BB\,m \pm \dfrac{W}{2}\sqrt{1 + \dfrac{4mx}{2I + 1} + x^2}.$$
//
// The diamagnetic energy $(\mu_BB)^2\langle r^2\rangle/3$ lifts them all alike, and is their mean.
// The nuclear g is the one that the electrons shield. The constants are those of ⁸⁷Rb.
TEST(Sublevels, FollowTheBreitRabiFormula) {
  const Wide A = exactly("3417.341305452145e6");
  const Wide g_j = exactly("2.002331070");
  const Wide g_I = exactly("-0.0009951414");
  const Wide W = 2.0 * A;
  const double radius = moments(atom_in("87Rb", "5s")).rms_radius.value;
  for (const double gauss : {0.0, 0.5, 100.0, 2000.0, 50000.0}) {
    const Wide zeeman = exactly(codata::kBohrMagnetonInHertzPerGauss) * gauss;
    const Wide x = (g_j - g_I) * zeeman / W;

    const Sublevels found = sublevels(atom_in("87Rb", "5s", {.magnetic_field = gauss}));

    ASSERT_EQ(found.sublevels.size(), 8);
    Wide mean = 0.0;
    for (const Sublevel& sublevel : found.sublevels) mean += exactly(sublevel.frequency) / 8.0;
    const Wide diamagnetic = square(zeeman * radius) / (3.0 * hartree_in_hertz());
    // The reduced mass adds 6 × 10⁻⁶ of it, and the frequencies are rounded to 10⁻⁵ Hz.
    SHOW_NEAR(to_double(mean), to_double(diamagnetic), 1e-5 * to_double(diamagnetic) + 1e-5);
    for (const Sublevel& sublevel : found.sublevels) {
      const double m = sublevel.m;
      const Wide root = std::abs(m) == 2 ? 1.0 + m / 2 * x : sqrt(1.0 + m * x + x * x);
      const Wide exact =
          mean - A / 4.0 + g_I * zeeman * m + (sublevel.hyperfine == 2 ? W : -W) / 2.0 * root;
      SHOW_THAT(sublevel.frequency, Covers(exact)) << gauss << " G, m = " << m;
      SHOW_THAT(sublevel.frequency, RelativelyNear(exact, 1e-12));
    }
  }
}

// ## The hyperfine constants
//
// A level that nobody has measured gets computed constants. For a point nucleus the 1s level has
// Breit's
//
// $$A = \dfrac{4}{3}\,\alpha^2Z^3\,\dfrac{m}{m_p}\,\dfrac{\mu/I}{\gamma(2\gamma - 1)},$$
//
// which is all that the Dirac equation gives.
TEST(Sublevels, OfAnIonHaveTheHyperfineConstantOfBreit) {
  const Wide c = exactly(codata::kSpeedOfLight);
  for (const int Z : {1, 30}) {
    const Wide gamma = sqrt(1.0 - square(Z / c));
    const Wide A = 4.0 / (3.0 * square(c)) * std::pow(Z, 3) /
                   exactly(codata::kProtonInElectronMasses) * 2.0 / 1.5 /
                   (gamma * (2.0 * gamma - 1.0)) * hartree_in_hertz();

    const Sublevel top = sublevel_of({.Z = Z, .nuclear_spin = 1.5, .nuclear_moment = 2}, 2, 2);

    SHOW_THAT(top.frequency, Covers(0.75 * A)) << Z;
  }
}

// In a real atom the core adds to them. So they have a large uncertainty, which we test by hiding
// the measured A of rubidium, 84.72 MHz. A user's own constant replaces either.
TEST(Sublevels, OfAnAtomHaveMeasuredComputedOrGivenConstants) {
  const auto top_over_A = [](const Case& input) {
    Case without_B = atom_in("87Rb", "5p3/2", input);
    without_B.hyperfine_b = 0;
    return sublevel_of(without_B, 3, 3).frequency;  // I·J is 9/4
  };

  SHOW_THAT(top_over_A({}), RelativelyNear(2.25 * 84.7185e6, 1e-5));
  SHOW_THAT(top_over_A({.measured_data = false}), IsConsistentWith(2.25 * 84.7185e6, 0));
  SHOW_THAT(top_over_A({.hyperfine_a = 100}), RelativelyNear(2.25e8, 1e-5));
}

// ## Light that is far from all lines
//
// It acts through the scalar, vector and tensor polarizabilities. The axis is that of the magnetic
// field, so linear light at the angle θ has the tensor part $P_2(\cos\theta)$, and none at 54.7°.
// That holds while the Zeeman splitting is far larger than the light shift, here by 10⁷.
TEST(Sublevels, ShiftByTheirPolarizabilitiesInWeakLight) {
  Case input = atom_in("Ca+", "3d5/2", {.wavelength = 1064, .m = 2.5});
  const Result level = calculate(input);
  const double hertz = -square(field_amplitude(1)) / 4 * to_double(hartree_in_hertz());
  input.laser_intensity = 1;
  input.magnetic_field = 10;
  for (const double degrees : {0.0, 30.0, 54.7356, 90.0}) {
    const double cosine = std::cos(degrees * std::numbers::pi / 180);
    const double alpha =
        level.polarizability.value + (3 * cosine * cosine - 1) / 2 * level.tensor->value;
    input.light_angle = degrees;

    // The field mixes 10⁻⁵ of the doublet's other level in.
    SHOW_THAT(sublevel_of(input, {}, 2.5).shift, RelativelyNear(hertz * alpha, 1e-4)) << degrees;
  }
}

// ## Strong light
//
// A tweezer shifts an excited level by more than its hyperfine splitting, and F and m are then only
// labels. Two states can have the same largest component, so the labels are handed out one to one.
// The mean over all sublevels is the trace of the matrix, which only the scalar part has.
TEST(Sublevels, KeepOneLabelEachInStrongLight) {
  Case input = atom_in("87Rb", "5p3/2", {.wavelength = 1064, .laser_intensity = 2e7});
  const Result level = calculate(input);
  input.magnetic_field = 5;
  input.light_angle = 30;

  const std::vector<Sublevel> all = sublevels(input).sublevels;

  std::set<std::pair<double, double>> labels;
  double mean = 0;
  for (const Sublevel& sublevel : all) {
    labels.emplace(sublevel.hyperfine.value(), sublevel.m);
    mean += sublevel.frequency.value / 16;
  }
  SHOW_EQ(labels.size(), 16);
  SHOW_THAT(all, Contains(testing::Field(&Sublevel::weight,
                                         testing::Field(&Estimate::value, testing::Lt(0.3)))));
  // The light also mixes 5p1/2 in, which lies 7 THz away.
  SHOW_THAT(mean, RelativelyNear(level.shift->value, 1e-4));
}

// ## Scattering
//
// A photon scatters from $b$ into $a$ at the rate
//
// $$\Gamma = \dfrac{F^2\omega'^3}{3c^3}\sum_i |T_{ij}(a, b)\,e_j|^2.$$
//
// A state with no spin has T = α, and that is Rayleigh's law.
TEST(Sublevels, ScatterByRayleighsLaw) {
  const double omega = 0.1;
  const Case input{.Z = 1, .model = Model::schrodinger, .omega = omega, .laser_intensity = 1e6};
  const double alpha = calculate(input).polarizability.value;
  const double rate =
      square(field_amplitude(1e6) * alpha) * std::pow(omega / input.c.value(), 3) / 3;

  const Sublevel ground = sublevel_of(input, {}, 0);

  // The constants behind the units have 11 digits.
  SHOW_THAT(*ground.scattering_rate, RelativelyNear(rate * per_second(), 1e-10));
  SHOW_EQ(ground.raman_rate->value, 0);
}

// Only the electron's spin lets light change the sublevel of an s state. Far from the doublet its
// two lines cancel in that, so Raman scattering is rare. An ion can also end in its metastable d.
TEST(Sublevels, ListTheFinalStatesOfRamanScattering) {
  const auto lit = [](const char* atom, const char* state, double wavelength) {
    return atom_in(atom, state, {.wavelength = wavelength, .laser_intensity = 1e5});
  };
  const Sublevel rubidium = sublevel_of(lit("87Rb", "5s", 1064), 2, 0);
  const Sublevel barium = sublevel_of(lit("138Ba+", "6s", 532), {}, 0.5);

  SHOW_LT(rubidium.raman_rate->value, 2e-3 * rubidium.scattering_rate->value);
  double sum = 0;
  std::set<std::string> finals;
  for (const RamanBranch& branch : barium.raman_branches) {
    sum += branch.rate.value;
    finals.insert(branch.final.name());
  }
  SHOW_THAT(finals, testing::ElementsAre("5d3/2", "5d5/2", "6s1/2"));
  SHOW_THAT(*barium.raman_rate, Covers(sum));
}

// ## A tweezer
//
// At the focus of a Gaussian beam with the power P and the waist w, the intensity is $2P/\pi w^2$.
// An atom of the mass M in a trap of the depth U swings across the beam at
// $\omega = \sqrt{4U/Mw^2}$, and along it more slowly, by $\lambda/\sqrt{2}\,\pi w$.
TEST(Sublevels, SwingInATweezer) {
  constexpr double kPlanck = 6.62607015e-34;
  constexpr double kMassInKg = 86.909180531 * 1.66053906892e-27;
  constexpr double kEightDigits = 1e-8;  // the mass has no more
  const double waist = 1e-6;
  Case input = atom_in("87Rb", "5s", {.wavelength = 850, .laser_power = 0.002, .beam_waist = 1});
  const Sublevel trapped = sublevel_of(input, 2, 2);
  const double depth = -kPlanck * trapped.shift.value;
  input.laser_power.reset();
  input.beam_waist.reset();
  input.laser_intensity = 2 * 0.002 / (std::numbers::pi * square(100 * waist));

  SHOW_THAT(sublevel_of(input, 2, 2).shift, AgreesWith(trapped.shift));
  SHOW_THAT(*trapped.trap_depth, Covers(depth / Decimal(codata::kBoltzmann).value()));
  const double radial = std::sqrt(4 * depth / kMassInKg) / waist / (2 * std::numbers::pi);
  SHOW_THAT(*trapped.radial_frequency, RelativelyNear(radial, kEightDigits));
  SHOW_THAT(*trapped.axial_frequency,
            RelativelyNear(radial * 850e-9 / (std::numbers::sqrt2 * std::numbers::pi * waist),
                           kEightDigits));
}

// The matrix of a strong static field lacks the hyperfine structure, which blurs the shift by far
// more than this trap is deep. But that is so with and without the light. The electron is almost
// free, so the levels that the field mixes in have the same polarizability within 1%.
TEST(Sublevels, KeepTheDepthOfAShallowTrapInAStaticField) {
  const auto in_field = [](double field) {
    return sublevel_of(
        atom_in("Cs", "40s",
                {.wavelength = 532, .static_field = field, .laser_power = 1e-3, .beam_waist = 100}),
        4, 4);
  };
  const Sublevel alone = in_field(0);
  const Sublevel in_both = in_field(8);

  SHOW_THAT(in_both.shift.error, testing::Gt(1000 * std::abs(alone.shift.value)));
  SHOW_THAT(*in_both.trap_depth, RelativelyNear(alone.trap_depth->value, 0.01));
  SHOW_THAT(in_both.trap_depth->error, testing::Lt(0.01 * std::abs(alone.trap_depth->value)));
}

// This ion's f and g levels may coincide, so it has no static polarizability. All orders need none,
// and the light's shift is that of a free electron within 1%, whichever levels mix.
TEST(Sublevels, TakeLightInAStaticFieldThatHasNoSecondOrder) {
  const auto depth = [](double field) {
    Case input =
        atom_in("Be+", "18g9/2",
                {.wavelength = 1064, .static_field = field, .laser_power = 0.01, .beam_waist = 20});
    input.has_hyperfine = false;
    return *sublevel_of(input, {}, 3.5).trap_depth;
  };

  SHOW_THAT(depth(0.07), RelativelyNear(depth(0).value, 0.01));
}

// ## Where it ends
//
// All of this is of second order in the light, and knows no linewidth. Both limits draw a warning
// first, and then a refusal. The line from F = 2 to F′ = 3 is 6 MHz wide.
TEST(Sublevels, AreRefusedOnALineAndInLightThatIsTooStrong) {
  const auto detuned = [](double megahertz, double intensity) {
    const Wide omega = (384228115.2 + megahertz) * 1e6 / hartree_in_hertz();
    return with_sublevel(
        atom_in("87Rb", "5s", {.omega = to_double(omega), .laser_intensity = intensity}), 2, 2);
  };

  SHOW_THAT(sublevels(detuned(1000, 1)).warnings, testing::IsEmpty());
  SHOW_THAT(sublevels(detuned(60, 1e-4)).warnings, Contains(HasSubstr("linewidths")));
  SHOW_THAT([&] { sublevels(detuned(10, 1e-4)); }, FailsSaying("linewidths"));
  SHOW_THAT(sublevels(detuned(1000, 20)).warnings, Contains(HasSubstr("higher orders")));
  SHOW_THAT([&] { sublevels(detuned(1000, 1000)); }, FailsSaying("too strong"));
}

}  // namespace
}  // namespace polmesh
