#include "support/matchers.hpp"

namespace polmesh {
namespace {

auto decay_of(const char* state, const char* final, const char* kind, Case input = {}) {
  input.state = State::parse(state);
  if (final != nullptr) input.final = State::parse(final);
  input.kind = kind;
  return [=] { return transitions(input); };
}

TEST(Transitions, AreNeverASilentZero) {
  EXPECT_THAT(decay_of("2s", "1s", "E1"),
              FailsSaying("forbidden by parity or angular momentum; allowed are M1, 2E1"));
  EXPECT_THAT(decay_of("2p3/2", "1s", "2E1"), FailsSaying("forbidden"));
  EXPECT_THAT(decay_of("1s", "2p1/2", ""), FailsSaying("swap them"));
  EXPECT_THAT(decay_of("2s", "2p1/2", ""), FailsSaying("the same energy"));
  EXPECT_THAT(decay_of("1s", nullptr, ""), FailsSaying("no lower level"));
  EXPECT_THAT(decay_of("3d5/2", "1s", "2E1"), FailsSaying("cascade"));
  EXPECT_THAT(decay_of("2s", "1s", "M1", {.model = Model::schrodinger}),
              FailsSaying("electric transitions only"));
  EXPECT_THAT(decay_of("2s", "1s", "E0"), FailsSaying("is not E1 to E10"));
  EXPECT_THAT(decay_of("2s", "1s", "2E1", {.sharing = 1}), FailsSaying("between 0 and 1"));
  EXPECT_THAT(decay_of("3p1/2", "2s", "", {.atom = "Na"}), FailsSaying("core level"));
  EXPECT_THAT([] { lifetime({}); }, FailsSaying("no lower level"));
  EXPECT_THAT([] { lifetime({.state = State::parse("3s"), .atom = "Na"}); },
              FailsSaying("no lower level"));
}

TEST(Transitions, AreAllListedIfNoneIsNamed) {
  std::vector<std::string> names;
  for (const Transition& line : decay_of("2p3/2", nullptr, "", {.Z = 50, .digits = 4})())
    names.push_back(line.final.name() + " " + line.kind);
  EXPECT_THAT(names, testing::IsSupersetOf(
                         {"1s1/2 E1", "1s1/2 M2", "2s1/2 E1", "2s1/2 M2", "2p1/2 M1", "2p1/2 E2"}));
}

// The rate of E1 goes as ω³. Away from the model's own ω, retardation adds ω/c², 10⁻¹¹ here.
TEST(Transitions, TakeTheirFrequencyFromMeasuredLevels) {
  const auto lamb_shift = [](int megahertz) {
    auto levels = std::make_shared<MeasuredLevels>();
    levels->energies.push_back(
        {State::parse("2s1/2"), megahertz, 0, EnergyUnit::megahertz, State::parse("2p1/2")});
    return decay_of("2s", "2p1/2", "E1", {.levels = levels})().at(0).rate.value();
  };
  EXPECT_THAT(lamb_shift(2000), RelativelyNear(Wide(8.0) * lamb_shift(1000), 1e-11));
}

// Slight screening puts the pole of 2p at 2·10⁻⁷ of the spectrum's width outside its end.
TEST(Transitions, BoundTheEffectOfAPoleBesideTheSpectrum) {
  const auto rate = [](int digits) {
    return decay_of(
               "2s", "1s", "2E1",
               {.model = Model::schrodinger, .potential = "yukawa:mu=4e-4", .digits = digits})()
        .at(0)
        .rate.value();
  };
  EXPECT_THAT(rate(6), Covers(rate(11)));
}

// The nucleus splits 4d5/2 from 4f5/2 by 10⁻¹⁷ of their energy.
TEST(Lifetime, AllowsALevelThatADoubleCannotTellApart) {
  const Case input{
      .Z = 107, .state = State::parse("4d5/2"), .digits = 5, .nuclear_radius = "2.715"};
  EXPECT_TRUE(lifetime(input).converged);
}

// The first element of this mesh holds the peak of P, against which the errors are measured.
TEST(Wavefunction, HasHonestErrorsOnAMeshOfFewElements) {
  const Wavefunction psi = wavefunction({.model = Model::schrodinger}, {1, 2, 3, 4});
  EXPECT_TRUE(psi.converged);
  for (const auto& [r, P, Q] : psi.points)
    EXPECT_THAT(P, Covers(2.0 * as<Wide>(r) * exp(-as<Wide>(r))));
}

TEST(Wavefunction, RefusesANegativeRadius) {
  EXPECT_THAT([] { wavefunction({}, {-1}); }, FailsSaying("negative"));
}

TEST(Wavefunction, VanishesAtTheOriginAndFarOutside) {
  for (const WavefunctionPoint& point : wavefunction({}, {0, 1000, "1e30"}).points) {
    EXPECT_THAT(point.P, Covers(0.0)) << point.r.text();
    EXPECT_THAT(point.Q, Covers(0.0)) << point.r.text();
  }
}

// E2 is weaker than E1 by the orbit's (v/c)², which is n times more than ω/c².
TEST(Lifetimes, OfACircularStateHoldTheRanksThatTheyLeaveOut) {
  Case input{.state = State::parse("12[11]23/2"), .digits = 9};
  const Estimate precise = lifetime(input).lifetime;
  for (const int digits : {2, 3, 4}) {
    input.digits = digits;
    EXPECT_THAT(lifetime(input).lifetime, Covers(precise)) << digits;
  }
}

}  // namespace
}  // namespace polmesh
