#include "accuracy/rydberg_sweep.hpp"

namespace polmesh {
namespace {

class StarkMapSweep : public RydbergSweep {
 protected:
  // The truth has an error too, since a matrix gains its digits slowly.
  void check_map(const Case& input, int digits) {
    count_case();
    const std::vector<Sublevel> states = sublevels(input).sublevels;
    const std::vector<Sublevel> truths = sublevels(as_reference(input, digits)).sublevels;
    ASSERT_EQ(states.size(), truths.size()) << name_of(input);
    for (std::size_t i = 0; i < states.size(); ++i) {
      check_agreement(input, states[i].frequency, truths[i].frequency);
      check_agreement(input, states[i].weight, truths[i].weight);
    }
  }
};

// Manifolds overlap in these fields, and the far levels move a state by more than its gaps.
TEST_F(StarkMapSweep, StarkMapsWhereTheIterationsAreSlow) {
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
  check_at("Cs", "24f7/2", 0.5, 373.5198, 91.1266, 3);   // two states end at one
  // The s level reaches the manifold only through far levels.
  check_at("Cs", "26s", 0.5, 54.4308, 54.7, 4);
  check_at("Cs", "25s", 0.5, 65.14, 115.6, 5);
}

// The first basis puts one state 1 GHz outside the window, with an error of 2 GHz.
TEST_F(StarkMapSweep, AStarkStateThatMayLieInTheWindowIsConverged) {
  Case input{.state = State::parse("27f5/2"), .digits = 3, .atom = "Li", .has_hyperfine = false};
  input.m = 0.5;
  input.static_field = 210.48952971783854;
  input.magnetic_field = 21.779462141886547;
  input.window = 70.2721;
  check_map(input, 5);
}

// What one of two states gains of the level, the other loses.
TEST(StarkCrossings, GiveBothStatesAboutOneUncertaintyOfTheirWeights) {
  Case input{.state = State::parse("26s"), .atom = "Cs", .has_hyperfine = false};
  input.m = 0.5;
  input.static_field = 54.4308;
  input.window = 2;
  input.digits = 5;
  std::vector<Sublevel> states = sublevels(input).sublevels;
  std::ranges::sort(states, std::greater{},
                    [](const Sublevel& state) { return state.weight.value; });
  ASSERT_GT(states.at(1).weight.value, 0.1);
  // Each is a first-order estimate, from its own side of the crossing.
  const double ratio = states[0].weight.uncertainty.value() / states[1].weight.uncertainty.value();
  EXPECT_THAT(ratio, testing::AllOf(testing::Gt(0.5), testing::Lt(2)));
}

TEST_F(StarkMapSweep, StarkMaps) {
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
