#include "accuracy/sweep.hpp"

namespace polmesh {
namespace {

TEST_F(Sweep, AgainstTheDiracClosedForm) {
  for (int i = 0; i < count(300); ++i) {
    const Case input{.Z = charge(), .multipole = whole(1, 10), .digits = whole(1, 28)};
    const Result result = solved(input);
    check(input, result.polarizability,
          dirac_ground_polarizability(input.Z, input.c, input.multipole));
    check(input, result.energy, dirac_energy(input.Z, input.c, input.state));
  }
}

TEST_F(Sweep, AgainstTheSchrodingerClosedForm) {
  for (int i = 0; i < count(300); ++i) {
    const Case input{
        .Z = charge(), .state = state(), .model = Model::schrodinger, .digits = whole(1, 28)};
    check(input, solved(input).polarizability,
          schrodinger_dipole_polarizability(input.Z, input.state));
  }
}

TEST_F(Sweep, AgainstExtendedPrecision) {
  for (int i = 0; i < count(1000); ++i) {
    Case input = any_case();
    input.digits = one_in(2) ? 12 : whole(3, 14);
    check_against(input, 22);
  }
}

// The hardest corner: a high multipole, on a mesh that reaches far past the state.
TEST_F(Sweep, NearTheThreshold) {
  for (int i = 0; i < count(100); ++i) {
    Case input = any_case();
    input.omega = 0;
    input.omega = -calculate(input).energy.value * (1 - std::pow(10, real(-3, -1)));
    input.multipole = whole(5, 10);
    input.digits = whole(8, 13);
    check_against(input, 22);
  }
}

TEST_F(Sweep, ExtendedAgainstWidePrecision) {
  for (int i = 0; i < count(100); ++i) {
    Case input = any_case();
    input.digits = whole(15, 21);
    check_against(input, 28);
  }
}

// Weak screening leaves p1/2 just beside s1/2, where the factor in doubles corrects a sum slowly.
TEST_F(Sweep, BesideAnAlmostDegenerateLevel) {
  for (int i = 0; i < count(30); ++i) {
    const bool is_first = i == 0;
    const double mu = is_first ? 0.025909 : real(0.005, 0.05);
    check_against({.Z = is_first ? 73 : whole(50, 110),
                   .state = State::parse("2s"),
                   .potential = Potential::parse(fmt::format("ecsc:mu={:.5g}", mu)),
                   .digits = is_first ? 20 : whole(17, 21)},
                  28);
  }
}

TEST_F(Sweep, HighStates) {
  for (int i = 0; i < count(10); ++i) {
    const Case input{.Z = charge(),
                     .state = state_of(whole(61, 200)),
                     .model = Model::schrodinger,
                     .digits = whole(3, 16)};
    check(input, solved(input).polarizability,
          schrodinger_dipole_polarizability(input.Z, input.state));
  }
}

// From 0.1% above the threshold to 1000 times it, or nearly to where pairs could be made. High
// waves stop earlier, before their imaginary part becomes negligible.
TEST_F(Sweep, AboveTheThreshold) {
  for (int i = 0; i < count(60); ++i) {
    Case input =
        any_system({.Z = charge(), .state = state(20), .multipole = one_in(2) ? 1 : whole(1, 10)});
    const double binding = -calculate(input).energy.value;
    const double pair = input.model == Model::dirac ? 2 * square(input.c.value()) - binding : 1e99;
    const double decades = std::clamp(10.0 / (input.state.wave.l + input.multipole), 0.5, 3.0);
    const double omega = binding * (1 + std::pow(10, real(-3, decades)));
    input.omega = omega < 0.99 * pair ? omega : std::lerp(binding, pair, real(0.01, 0.99));
    if (input.multipole == 1 && one_in(2)) {
      input.m = input.state.in(input.model).wave.twice_j / 2.0;
      input.laser_intensity = 1000;
      input.polarization = one_in(2) ? Polarization::sigma_minus : Polarization::linear;
    }
    input.digits = one_in(2) ? 12 : whole(3, 14);
    attempt(input, [&] { check_against(input, *input.digits + 4); });
  }
}

// Just below the energy that makes a pair, the function of an emission is far wider than the state.
TEST_F(Sweep, NextToTheNegativeEnergies) {
  for (int i = 0; i < count(12); ++i) {
    Case input{.Z = real(100, 137), .state = state_of(whole(1, 2)), .digits = whole(10, 18)};
    if (i == 0) input = {.Z = "136.83998166165625", .digits = 13};
    const double pair = 2 * square(input.c.value()) + calculate(input).energy.value;
    input.omega = i == 0 ? 19589.733563661423 : pair * (1 - std::pow(10, real(-5, -1.5)));
    attempt(input, [&] { check_against(input, *input.digits + 8); });
  }
}

// A formula is continued as a + b/r, and the same potential by its name exactly.
TEST_F(Sweep, FormulasAboveTheThreshold) {
  for (int i = 0; i < count(10); ++i) {
    Case named{.Z = whole(1, 100), .state = state_of(whole(1, 3)), .multipole = whole(1, 2)};
    if (one_in(2)) named.model = Model::schrodinger;
    const double mu = named.Z.value() / square(named.state.n) * std::pow(10, real(-1.5, -0.4));
    named.potential = Potential::parse(fmt::format("yukawa:mu={:.5g}", mu));
    named.omega = -calculate(named).energy.value * (1 + std::pow(10, real(-3, 0.5)));
    Case input = with_digits(named, whole(3, 8));
    input.potential = Potential::parse(fmt::format("formula:V=-Z*exp(-{:.5g}*r)/r", mu));
    attempt(input, [&] {
      // A formula has 12 digits of the real part, which may leave a small imaginary one fewer.
      count_case();
      const Result result = calculate(input);
      EXPECT_TRUE(result.converged ||
                  result.imaginary.error < 1e-11 * std::abs(result.polarizability.value))
          << name_of(input);
      const Result truth = calculate(as_reference(named, 14));
      check(input, result.polarizability, truth.polarizability);
      check(input, result.imaginary, truth.imaginary);
    });
  }
}

// A slow electron is reflected where a weak screening sets in, far beyond the state. A formula's
// mesh stays real up to there, and the named potential's must find that out.
TEST_F(Sweep, WeakScreeningJustAboveTheThreshold) {
  for (int i = 0; i < count(6); ++i) {
    Case named{.Z = whole(1, 100), .state = state_of(whole(2, 16)), .digits = whole(3, 12)};
    const double mu = named.Z.value() / square(named.state.n) * std::pow(10, real(-2, -0.5));
    const bool has_cosine = one_in(2);
    named.potential =
        Potential::parse(fmt::format("{}:mu={:.5g}", has_cosine ? "ecsc" : "yukawa", mu));
    named.omega = -calculate(named).energy.value * (1 + std::pow(10, real(-4, -2)));
    Case formula = with_digits(named, 10);
    formula.potential = Potential::parse(
        fmt::format("formula:V=-Z*exp(-{0:.5g}*r)*cos({1}*{0:.5g}*r)/r", mu, has_cosine ? 1 : 0));
    attempt(named, [&] {
      count_case();
      const Result result = calculate(named);
      EXPECT_GE(result.digits, named.digits) << name_of(named);  // a hump may leave Im α at nothing
      const Result other = calculate(formula);
      for (const auto part : {&Result::polarizability, &Result::imaginary}) {
        Estimate both = result.*part;
        both.error += (other.*part).error;
        check(named, both, other.*part);
      }
    });
  }
}

TEST_F(Sweep, BlackbodyShifts) {
  for (int i = 0; i < count(4); ++i) {
    Case input = any_system({.Z = one_in(2) ? 1 : charge(), .state = state_of(whole(1, 5))});
    input.blackbody = std::pow(10, real(0, 5));
    input.digits = whole(3, 8);
    attempt(input, [&] { check_against(input, *input.digits + 3); });
  }
}

TEST_F(Sweep, Wavefunctions) {
  for (int i = 0; i < count(50); ++i) {
    Case input = any_system({.Z = charge(), .state = state()});
    input.digits = one_in(2) ? 12 : whole(3, 14);
    // From deep inside the nucleus to far beyond the last lobe.
    const double size = square(input.state.n) / input.Z.value();
    std::vector<Decimal> radii(10);
    for (Decimal& r : radii) r = size * (one_in(2) ? real(0, 3) : std::pow(10, real(-8, 1.5)));
    attempt(input, [&] {
      count_case();
      const Wavefunction result = wavefunction(input, radii);
      const Wavefunction truth = wavefunction(as_reference(input, *input.digits + 4), radii);
      EXPECT_TRUE(result.converged) << name_of(input);
      for (std::size_t k = 0; k < radii.size(); ++k) {
        SCOPED_TRACE("r = " + radii[k].text());
        check(input, result.points[k].P, truth.points[k].P);
        check(input, result.points[k].Q, truth.points[k].Q);
      }
    });
  }
}

}  // namespace
}  // namespace polmesh
