#include <array>
#include <tuple>

#include "accuracy/sweep.hpp"
#include "polmesh/response/pairs/pair_sums.hpp"

namespace polmesh {
namespace {

// A case with its digits left free takes every short cut, and one with nine or more takes none.
class RydbergSweep : public Sweep {
 protected:
  Case any_rydberg_state(int highest_n) {
    const std::array names{"Li", "Na", "K", "Rb", "Cs", "Ca+", "Sr+"};
    const int l = whole(0, 3);
    return {.state = {whole(20, highest_n), {l, l == 0 || one_in(2) ? 2 * l + 1 : 2 * l - 1}},
            .atom = names.at(whole(0, names.size() - 1)),
            .has_hyperfine = false};
  }

  Case any_ion(int lowest_n, int highest_n) {
    Case input{.Z = whole(1, 30), .state = state_of(whole(lowest_n, highest_n))};
    if (one_in(3)) input.model = Model::schrodinger;
    return input;
  }

  double any_m(const Case& input) {
    const int twice_j = input.state.in(input.model).wave.twice_j;
    return whole(0, twice_j) - twice_j / 2.0;
  }

  void check_light(const Case& input, const Result& result, int digits) {
    count_case();
    const Result truth = calculate(with_digits(input, digits));
    check(input, result.polarizability, truth.polarizability);
    check(input, result.imaginary, truth.imaginary);
    check(input, result.tensor, truth.tensor);
    // Outside a core, the vector part is lost where no closure term is set apart.
    if (digits > 9) check(input, result.vector, truth.vector);
  }

  void check_thermal(const Case& input, int digits) {
    count_case();
    const Lifetime result = lifetime(input);
    const Lifetime truth = lifetime(with_digits(input, digits));
    EXPECT_TRUE(result.converged) << name_of(input);
    check(input, result.lifetime, truth.lifetime);
    check(input, result.effective_lifetime, truth.effective_lifetime);
    check(input, result.blackbody_ionization_rate, truth.blackbody_ionization_rate);
    if (result.stimulated_up.empty()) return;  // the light is too cold to matter
    const Branch& strongest = result.stimulated_up.front();
    const auto same = std::ranges::find(truth.stimulated_up, strongest.final, &Branch::final);
    ASSERT_NE(same, truth.stimulated_up.end()) << name_of(input);
    check(input, strongest.rate, same->rate);
  }

  void check_branches(const Case& input) {
    count_case();
    const std::vector<Branch> branches = lifetime(input).branches;
    const std::vector<Branch> truths = lifetime(with_digits(input, 8)).branches;
    for (const Branch& truth : truths) {
      if (truth.kind != "E1") continue;
      const auto same = std::ranges::find_if(branches, [&](const Branch& branch) {
        return branch.final == truth.final && branch.kind == truth.kind;
      });
      ASSERT_NE(same, branches.end()) << name_of(input) << truth.final.name();
      check(input, same->rate, truth.rate);
      // An uncertainty is printed with two digits.
      EXPECT_NEAR(same->rate.uncertainty.value() / truth.rate.uncertainty.value(), 1, 0.01);
    }
  }

  void check_pair(const Case& first, const Case& second, int digits) {
    SCOPED_TRACE("beside " + name_of(second));
    count_case();
    const Dispersion result = dispersion(first, second);
    const Dispersion truth = dispersion(with_digits(first, digits), with_digits(second, digits));
    EXPECT_GE(result.C6.digits(), first.digits.value_or(1)) << name_of(first);
    check(first, result.C6, truth.C6);
    check(first, result.C3, truth.C3);
  }

  // The truth has an error too, since a matrix gains its digits slowly.
  void check_map(const Case& input, int digits) {
    count_case();
    const std::vector<Sublevel> states = sublevels(input).sublevels;
    const std::vector<Sublevel> truths = sublevels(with_digits(input, digits)).sublevels;
    ASSERT_EQ(states.size(), truths.size()) << name_of(input);
    for (std::size_t i = 0; i < states.size(); ++i) {
      check_agreement(input, states[i].frequency, truths[i].frequency);
      check_agreement(input, states[i].weight, truths[i].weight);
    }
  }
};

TEST_F(RydbergSweep, Light) {
  for (int i = 0; i < count(3); ++i) {
    Case input = any_rydberg_state(40);
    input.wavelength = std::pow(10, real(2.8, 4));
    attempt(input, [&] { check_light(input, calculate(input), 9); });
  }
}

// With no core to limit the digits, the short cuts' own rounding shows.
TEST_F(RydbergSweep, LightOnOneElectron) {
  Case input{.state = {50, {2, 3}}, .digits = 8, .atom = "H", .has_hyperfine = false};
  input.wavelength = 419;
  check_light(input, calculate(input), 12);
  input.state = {41, {3, 5}};
  input.wavelength = 496.19738628784955;
  check_light(input, calculate(input), 12);
  for (int i = 0; i < count(3); ++i) {
    input.state = any_rydberg_state(50).state;
    input.atom = one_in(2) ? "H" : "He+";
    input.wavelength = std::pow(10, real(2.6, 4));
    attempt(input, [&] { check_light(input, calculate(input), 12); });
  }
}

// In hydrogen, and at a high l, single levels hold most of the closure term.
TEST_F(RydbergSweep, SublevelsInLight) {
  for (int i = 0; i < count(2); ++i) {
    Case input = any_rydberg_state(32);
    if (i % 2 == 0) input.atom = one_in(2) ? "H" : "He+";
    if (one_in(2)) input.state.wave = {input.state.n - 1, 2 * input.state.n - 1};
    input.m = any_m(input);
    input.wavelength = std::pow(10, real(2.8, 4));
    input.laser_intensity = 100;
    if (one_in(2)) input.polarization = Polarization::sigma_plus;
    attempt(input, [&] {
      count_case();
      check_agreement(input, sublevels(input).sublevels.at(0).shift,
                      sublevels(with_digits(input, 9)).sublevels.at(0).shift);
    });
  }
}

// Circular light shifts a free electron in a field by 1/(1 ± ω_c/ω), which is 1e-6 here. Each line
// alone would move by thousands of times as much.
TEST(RydbergStatesInLight, FeelAMagneticFieldAsAFreeElectronDoes) {
  for (const auto& [atom, state] : {std::pair{"H", "60p3/2"}, std::pair{"Rb", "40[39]79/2"}}) {
    Case input{.state = State::parse(state), .atom = atom, .has_hyperfine = false};
    input.m = input.state.wave.twice_j / 2.0;
    input.wavelength = 1064;
    input.laser_intensity = 1000;
    input.polarization = Polarization::sigma_plus;
    const Estimate without = sublevels(input).sublevels.at(0).shift;
    input.magnetic_field = 100;
    const Estimate with = sublevels(input).sublevels.at(0).shift;
    EXPECT_NEAR(with.value, without.value, with.error + without.error + 1e-6 * without.value);
    EXPECT_LT(with.error + with.uncertainty.value(), 1e-3 * with.value);
  }
}

// The source from s1/2 to p1/2 has a part at negative energies, which no short mesh holds. Left
// out, it moves the fifth digit, and in these cases by nearly the same on two meshes.
TEST_F(RydbergSweep, LightIonizesNothingAtTheEndOfTheShortMesh) {
  for (const auto& [atom, n, wavelength] :
       {std::tuple{"Li", 36, 697.1450564706685}, std::tuple{"Rb", 40, 597.5969187249768},
        std::tuple{"Rb", 40, 641.0687095148367}}) {
    Case input{.state = {n, {0, 1}}, .atom = atom, .has_hyperfine = false};
    input.wavelength = wavelength;
    Calculator scan;
    scan.expect_scan();
    check_light(input, calculate(input), 9);
    check_light(input, scan(input), 9);
  }
}

// Both orders in time are interpolated, and the one that goes down passes the low levels' poles.
TEST_F(RydbergSweep, ScansOfLightThatIonizes) {
  for (int i = 0; i < count(2); ++i) {
    Case input = any_rydberg_state(45);
    Calculator scan;
    scan.expect_scan();
    const double shortest = std::pow(10, real(2.7, 3.6));
    for (int point = 0; point < 3; ++point) {
      input.wavelength = shortest * real(1, 1.1);
      attempt(input, [&] {
        const Result result = scan(input);
        EXPECT_TRUE(result.converged) << name_of(input);
        check_light(input, result, 9);
      });
    }
  }
}

TEST_F(RydbergSweep, ThermalLifetimesOfAtoms) {
  for (int i = 0; i < count(1); ++i) {
    Case input = any_rydberg_state(25);
    input.blackbody = real(50, 600);
    attempt(input, [&] { check_thermal(input, 8); });
  }
}

// The barrier keeps these from absorbing, up to a rate of ionization that is negligible.
TEST_F(RydbergSweep, ThermalLifetimesOfHighL) {
  for (int i = 0; i < count(2); ++i) {
    Case input = any_rydberg_state(45);
    const int l = whole(8, input.state.n - 1);
    input.state.wave = {l, one_in(2) ? 2 * l + 1 : 2 * l - 1};
    input.blackbody = real(50, 600);
    attempt(input, [&] { check_thermal(input, 7); });
  }
}

// From about n = 30 on, most of the lower levels are interpolated.
TEST_F(RydbergSweep, EachBranchOfALongSeries) {
  for (int i = 0; i < count(2); ++i) {
    Case input = any_rydberg_state(90);
    input.state.n += 15;
    attempt(input, [&] { check_branches(input); });
  }
}

// In Li the cross section starts near a Cooper minimum. In Ca+ E1 is so weak that it does not bound
// E2.
TEST_F(RydbergSweep, ThermalLifetimesWhereAnEstimateCanMislead) {
  check_thermal({.state = State::parse("21s"), .blackbody = 205.36, .atom = "Li"}, 7);
  check_thermal({.state = State::parse("25p1/2"), .blackbody = 538.1, .atom = "Ca+"}, 7);
}

TEST_F(RydbergSweep, ThermalLifetimesOfIons) {
  for (int i = 0; i < count(4); ++i) {
    Case input = any_ion(3, 8);
    input.blackbody = square(input.Z.value()) * real(200, 1100);  // below the limit of 10⁶ K
    input.digits = whole(3, 7);
    attempt(input, [&] { check_thermal(input, *input.digits + 3); });
  }
}

TEST_F(RydbergSweep, ThermalLifetimesInScreenedPotentials) {
  for (int i = 0; i < count(2); ++i) {
    Case input{.Z = 1, .state = state_of(whole(3, 6))};
    const double mu = real(0.05, 0.4) / square(input.state.n);
    input.potential = Potential::parse(fmt::format("yukawa:mu={:.5g}", mu));
    input.blackbody = std::pow(10, real(3, 4.5));
    input.digits = whole(3, 6);
    attempt(input, [&] { check_thermal(input, *input.digits + 3); });
  }
}

TEST_F(RydbergSweep, PairsOfAtoms) {
  for (int i = 0; i < count(2); ++i) {
    Case first = any_rydberg_state(60);
    Case second = one_in(2) ? first : any_rydberg_state(60);
    first.m = any_m(first);
    second.m = any_m(second);
    first.pair_angle = real(0, 90);
    attempt(first, [&] { check_pair(first, second, 8); });
  }
}

// Neither state is among the other's neighbours.
TEST(PairSums, DistantStatesStillExchangeByTheirLine) {
  Case upper{.state = State::parse("41d3/2"), .atom = "Ca+", .has_hyperfine = false};
  Case lower = upper;
  lower.state = State::parse("27p3/2");
  const PairSums sums(System::of(lower), System::of(upper), 6);
  upper.final = lower.state;
  upper.kind = "E1";
  const Transition line = transitions(upper).front();

  // The line's element has retardation, which is (ω r/c)² = 1e-6 at most.
  EXPECT_THAT(sums.exchange_strength().value().estimate(),
              RelativelyNear(square(line.matrix_element.value().value), 1e-4));
}

// Below a Rydberg state's n, the two rests are integrated over imaginary frequencies.
TEST_F(RydbergSweep, PairsOfLowerStatesOfAtoms) {
  for (int i = 0; i < count(1); ++i) {
    Case input = any_rydberg_state(20);
    input.state.n = whole(7, 12);
    input.m = any_m(input);
    attempt(input, [&] { check_pair(input, input, 7); });
  }
}

// Nearly all of the strength lies in the single levels, and the rests begin close to the state.
TEST_F(RydbergSweep, APairOfHighStatesOfIonsHasItsDigits) {
  const Case input{.Z = 1, .state = State::parse("8d5/2"), .digits = 10};
  check_pair(input, input, 13);
}

// The pair 51p3/2 + 19d5/2 lies 8 MHz away, and only the wider sum has a term for it. Of the ion,
// it must not take the deepest levels, since a step to those would excite the core of caesium.
TEST(PairSums, MoreNeighboursStayWithinTheError) {
  const auto system_of = [](const char* atom, const char* state) {
    return System::of({.state = State::parse(state), .atom = atom, .has_hyperfine = false});
  };
  const auto total = [](const WavePairSum& sum) {
    Uncertain all = sum.rest;
    for (const WavePairSum::Term& term : sum.terms) all += term.strength / term.defect;
    return all.number;
  };
  const SystemPointer caesium = system_of("Cs", "31d5/2");
  for (const SystemPointer& other : {system_of("K", "22f7/2"), system_of("Ca+", "23s")}) {
    const PairSums narrow(caesium, other, 6);
    const PairSums wide(caesium, other, 24);
    for (std::size_t i = 0; i < narrow.sums().size(); ++i) {
      const Bounded change = total(narrow.sums()[i]) - total(wide.sums()[i]);
      EXPECT_LE(change.magnitude(), change.error) << other->input().atom << ", sum " << i;
    }
  }
}

TEST_F(RydbergSweep, PairsOfIons) {
  for (int i = 0; i < count(4); ++i) {
    Case first = any_ion(2, 8);
    Case second = first;
    second.state = state_of(whole(1, 3));
    if (first.state.wave.l + second.state.wave.l == 0) first.state.wave = {1, 3};
    first.m = any_m(first);
    second.m = any_m(second);
    first.pair_angle = real(0, 90);
    first.digits = second.digits = whole(3, 8);
    attempt(first, [&] { check_pair(first, second, *first.digits + 3); });
  }
}

// Manifolds overlap in these fields, and the far levels move a state by more than its gaps.
TEST_F(RydbergSweep, StarkMapsWhereTheIterationsAreSlow) {
  const auto check_at = [&](const char* atom, const char* state, double m, double field,
                            double window, int digits) {
    Case input{.state = State::parse(state), .atom = atom, .has_hyperfine = false};
    input.m = m;
    input.static_field = field;
    input.window = window;
    check_map(with_digits(input, digits), digits + 2);
  };
  check_at("Li", "23s", 0.5, 542.5, 243.3, 3);
  check_at("Na", "20p1/2", 0.5, 926.4, 220.8, 4);
  check_at("Sr+", "28d3/2", 1.5, 1085.2, 130, 3);        // one moves into the window
  check_at("Rb", "28s", 0.5, 131.3013, 146.4855, 4);     // a turn of two close states
  check_at("Cs", "21p3/2", 1.5, 685.4822, 128.6839, 5);  // two bases share most of their error
  check_at("Sr+", "24s", 0.5, 1965.8574, 231.06, 5);     // one function more changes little
  // The s level reaches the manifold only through far levels.
  check_at("Cs", "26s", 0.5, 54.4308, 54.7, 4);
  check_at("Cs", "25s", 0.5, 65.14, 115.6, 5);
}

// The first basis puts one state 1 GHz outside the window, with an error of 2 GHz.
TEST_F(RydbergSweep, AStarkStateThatMayLieInTheWindowIsConverged) {
  Case input{.state = State::parse("27f5/2"), .digits = 3, .atom = "Li", .has_hyperfine = false};
  input.m = 0.5;
  input.static_field = 210.48952971783854;
  input.magnetic_field = 21.779462141886547;
  input.window = 70.2721;
  check_map(input, 5);
}

// What one of two states gains of the level, the other loses.
TEST_F(RydbergSweep, TwoStatesAtACrossingHaveAboutOneUncertaintyOfTheirWeights) {
  Case input{.state = State::parse("26s"), .atom = "Cs", .has_hyperfine = false};
  input.m = 0.5;
  input.static_field = 54.4308;
  input.window = 2;
  std::vector<Sublevel> states = sublevels(with_digits(input, 5)).sublevels;
  std::ranges::sort(states, std::greater{},
                    [](const Sublevel& state) { return state.weight.value; });
  ASSERT_GT(states.at(1).weight.value, 0.1);
  // Each is a first-order estimate, from its own side of the crossing.
  const double ratio = states[0].weight.uncertainty.value() / states[1].weight.uncertainty.value();
  EXPECT_THAT(ratio, testing::AllOf(testing::Gt(0.5), testing::Lt(2)));
}

TEST_F(RydbergSweep, StarkMaps) {
  constexpr double kVoltsPerCmInAtomicUnit = 5.142e9;
  constexpr double kHartree = 6.58e6;  // GHz
  for (int i = 0; i < count(4); ++i) {
    const bool is_atom = i % 2 == 0;
    Case input = is_atom ? any_rydberg_state(28) : any_ion(5, 12);
    const double Z = is_atom ? (input.atom.ends_with('+') ? 2 : 1) : input.Z.value();
    const double n = input.state.n;
    input.m = any_m(input);
    // In an atom, up to twice the field at which two manifolds meet.
    input.static_field =
        real(0.05, is_atom ? 0.7 : 0.15) * kVoltsPerCmInAtomicUnit * power(Z, 3) / power(n, 5);
    input.window = real(0.1, 0.5) * kHartree * square(Z) / power(n, 3);
    if (one_in(3)) input.magnetic_field = real(1, 200);
    input.digits = whole(3, 5);
    attempt(input, [&] { check_map(input, *input.digits + 2); });
  }
}

}  // namespace
}  // namespace polmesh
