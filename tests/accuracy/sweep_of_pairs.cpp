#include "accuracy/rydberg_sweep.hpp"
#include "polmesh/response/pairs/pair_sums.hpp"

namespace polmesh {
namespace {

class PairSweep : public RydbergSweep {
 protected:
  void check_pair(const Case& first, const Case& second, int digits) {
    SCOPED_TRACE("beside " + name_of(second));
    count_case();
    const Dispersion result = dispersion(first, second);
    const Dispersion truth = dispersion(as_reference(first, digits), as_reference(second, digits));
    EXPECT_GE(result.C6.digits(), first.digits.value_or(1)) << name_of(first);
    check(first, result.C6, truth.C6);
    check(first, result.C3, truth.C3);
    check(first, result.C6_exchange, truth.C6_exchange);
    check(first, result.C4, truth.C4);
    check(first, result.C6_induction, truth.C6_induction);
  }
};

TEST_F(PairSweep, PairsOfAtoms) {
  for (int i = 0; i < count(2); ++i) {
    Case first = any_rydberg_state(60);
    Case second = one_in(2) ? first : any_rydberg_state(60);
    first.m = any_m(first);
    second.m = any_m(second);
    first.pair_angle = real(0, 90);
    attempt(first, [&] { check_pair(first, second, 8); });
  }
}

TEST_F(PairSweep, PairsThatExchangeTheirLevels) {
  for (int i = 0; i < count(1); ++i) {
    Case first = any_rydberg_state(60);
    Case second = first;
    second.state.n += whole(1, 8);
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
  const PairSums sums(System::of(lower), System::of(upper), 6, PairTerm::direct);
  upper.final = lower.state;
  upper.kind = "E1";
  const Transition line = transitions(upper).front();

  // The line's element has retardation, which is (ω r/c)² = 1e-6 at most.
  EXPECT_THAT(sums.line_strength().value().estimate(),
              RelativelyNear(square(line.matrix_element.value().value), 1e-4));
}

// The tables give lithium's d and f doublets one energy each. The pair that swaps the states but
// for one j still lies a fine structure away, and is far too weak here to tell the two j apart.
TEST_F(PairSweep, ADoubletWithOneEnergyMakesNoResonance) {
  for (const auto& [lower, upper] :
       {std::pair{"20p3/2", "47d3/2"}, {"22p3/2", "38d3/2"}, {"20p3/2", "25d3/2"}}) {
    count_case();
    const Case first{.state = State::parse(lower), .atom = "Li", .has_hyperfine = false};
    Case second = first;
    second.state = State::parse(upper);
    const Estimate C6 = dispersion(first, second).C6;
    second.state.wave.twice_j += 2;
    // Without fine structure the mean over the sublevels is the same for both j. The p doublets
    // have some, of under 10⁻³ of the defects that count.
    EXPECT_THAT(C6, RelativelyNear(dispersion(first, second).C6.value, 1e-3)) << upper;
  }
}

// Below a Rydberg state's n, the two rests are integrated over imaginary frequencies.
TEST_F(PairSweep, PairsOfLowerStatesOfAtoms) {
  for (int i = 0; i < count(1); ++i) {
    Case input = any_rydberg_state(20);
    input.state.n = whole(7, 12);
    input.m = any_m(input);
    attempt(input, [&] { check_pair(input, input, 7); });
  }
}

// Nearly all of the strength lies in the single levels, and the rests begin close to the state.
TEST_F(PairSweep, APairOfHighStatesOfIonsHasItsDigits) {
  const Case input{.Z = 1, .state = State::parse("8d5/2"), .digits = 10};
  check_pair(input, input, 13);
}

// The pair 51p3/2 + 19d5/2 lies 8 MHz away, and only the wider sum has a term for it. Of the ion,
// it must not take the deepest levels, since a step to those would excite the core of caesium.
TEST(PairSums, MoreNeighboursStayWithinTheError) {
  const auto system_of = [](const char* atom, const char* state) {
    return System::of({.state = State::parse(state), .atom = atom, .has_hyperfine = false});
  };
  const auto total = [](const SumOfParts& sum) {
    Uncertain all = sum.rest;
    for (const SumOfParts::Term& term : sum.terms) all += term.strength / term.defect;
    return all.number;
  };
  const SystemPointer caesium = system_of("Cs", "31d5/2");
  for (const SystemPointer& other : {system_of("K", "22f7/2"), system_of("Ca+", "23s")}) {
    const PairSums narrow(caesium, other, 6, PairTerm::direct);
    const PairSums wide(caesium, other, 24, PairTerm::direct);
    for (std::size_t i = 0; i < narrow.sums().size(); ++i) {
      const Bounded change = total(narrow.sums()[i]) - total(wide.sums()[i]);
      EXPECT_LE(change.magnitude(), change.error) << other->input().atom << ", sum " << i;
    }
  }
}

TEST_F(PairSweep, PairsOfIons) {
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

}  // namespace
}  // namespace polmesh
