// # Two excited atoms
//
// Their dipoles interact by
//
// $$V = \dfrac{\mathbf{d}\cdot\mathbf{d}' -
// 3\,(\mathbf{d}\cdot\mathbf{n})(\mathbf{d}'\cdot\mathbf{n})}{R^3}.$$
//
// At second order that gives $-C_6/R^6$, a sum over pairs of levels. A pair that lies below the
// atoms' own pushes them up, so $C_6$ can have either sign.

#include "support/shown.hpp"
#include "support/sublevel_cases.hpp"

namespace polmesh {
namespace {

Dispersion of_like_atoms(const char* atom, const char* state, double m, double degrees = 0) {
  const Case input = with_sublevel(atom_in(atom, state, {.pair_angle = degrees}), {}, m);
  return dispersion(input, input);
}

Case hydrogen(const char* state, std::optional<double> m, double degrees = 0) {
  return with_sublevel({.Z = 1,
                        .state = State::parse(state),
                        .model = Model::schrodinger,
                        .digits = 9,
                        .pair_angle = degrees},
                       {}, m);
}

// ## Hydrogen
//
// Atoms in 1s and 2p can exchange their states at first order. With
// $\langle 2p_0|z|1s\rangle^2 = 2^{15}/3^{10}$, that element is −2 times as much along the axis,
// and once for m = 1. The $C_6$ of the Σ state, 174.1659, is that of Stephens and Dalgarno, Mol.
// Phys. 28, 1049.
TEST(Pairs, OfHydrogenHaveTheirExactCoefficients) {
  const Wide z_squared = Wide(32768.0) / 59049.0;

  const Dispersion sigma = dispersion(hydrogen("1s", 0), hydrogen("2p", 0));
  const Dispersion pi = dispersion(hydrogen("1s", 0), hydrogen("2p", 1));

  SHOW_THAT(*sigma.C3, Covers(-2.0 * z_squared));
  SHOW_THAT(*pi.C3, Covers(z_squared));
  SHOW_NEAR(sigma.C6.value, 174.1659, 1e-4);
}

// ## The angle
//
// Turning the line between the atoms is the same as turning their states. So the mean over the
// sublevels does not depend on it, and a p state with m = 0 across the line is a Π state.
TEST(Pairs, TurnWithTheirStates) {
  const auto C6 = [](std::optional<double> m, double degrees) {
    return dispersion(hydrogen("1s", 0, degrees), hydrogen("2p", m)).C6;
  };

  SHOW_THAT(C6(0, 90), AgreesWith(C6(1, 0)));
  SHOW_THAT(C6(-1, 37) + C6(0, 37) + C6(1, 37), AgreesWith(3.0 * C6({}, 0)));
}

// ## Rydberg atoms
//
// The values in GHz µm⁶ are those of the examples of ARC: Šibalić et al., Comput. Phys. Commun.
// 220, 319. Its sums end at pairs 25 GHz away, and move by up to 3% with that limit.
TEST(Pairs, OfRydbergAtomsAgreeWithTruncatedSums) {
  SHOW_THAT(of_like_atoms("Rb", "60s", 0.5).C6_in_gigahertz, RelativelyNear(-138.88, 0.03));
  SHOW_THAT(of_like_atoms("Rb", "62d3/2", 1.5).C6_in_gigahertz, RelativelyNear(767.0, 0.03));
  SHOW_THAT(of_like_atoms("K", "66s", 0.5).C6_in_gigahertz, RelativelyNear(-265.0, 0.03));
}

// The four pairs 59p + 60p carry nearly all of it. They lie below 60s + 60s, so the atoms repel.
TEST(Pairs, ListTheLevelsThatCarryC6) {
  const Dispersion result = of_like_atoms("Rb", "60s", 0.5);

  double listed = 0;
  for (const PairOfLevels& pair : result.pairs) listed += pair.C6.value;
  const PairOfLevels& strongest = result.pairs.front();

  SHOW_THAT(listed, RelativelyNear(result.C6_in_gigahertz, 0.01));
  SHOW_EQ(strongest.first.n + strongest.second.n, 59 + 60);
  SHOW_LT(strongest.distance.value, 0);
  // At the least distance the shift is about 1% of the distance to those pairs, or less.
  const double shift = 1e9 * result.C6_in_gigahertz.value / power(*result.least_distance, 6);
  SHOW_THAT(shift / strongest.distance.value,
            testing::AllOf(testing::Gt(0.005), testing::Lt(0.02)));
}

TEST(Pairs, DoNotDependOnWhichAtomIsFirst) {
  const Case rubidium = with_sublevel(atom_in("Rb", "40p3/2", {.pair_angle = 50}), {}, 1.5);
  const Case caesium = with_sublevel(atom_in("Cs", "36s", {.pair_angle = 50}), {}, -0.5);

  SHOW_THAT(dispersion(rubidium, caesium).C6, AgreesWith(dispersion(caesium, rubidium).C6));
}

// ## An ion beside an atom
//
// A charge q polarizes its partner, which adds $-q^2\alpha_1/2R^4 - q^2\alpha_2/2R^6$. Hydrogen has
// α₁ = 9/2 and α₂ = 15, and the ion of nuclear charge Z has those over Z⁴ and Z⁶.
TEST(Pairs, WithAnIonHaveInduction) {
  Case ion = hydrogen("1s", {});
  ion.Z = 3;

  const Dispersion with_atom = dispersion(hydrogen("1s", {}), ion);
  const Dispersion two_ions = dispersion(ion, ion);

  SHOW_THAT(*with_atom.C4, Covers(4 * 4.5 / 2));
  SHOW_THAT(*with_atom.C6_induction, Covers(4 * 15.0 / 2));
  SHOW_THAT(*two_ions.C4, Covers(Wide(4 * 4.5) / 81.0));
  SHOW_THAT(two_ions.warnings, testing::Contains(testing::HasSubstr("two ions, 4/R")));
  SHOW_EQ(dispersion(hydrogen("1s", {}), hydrogen("1s", {})).C4->value, 0);
}

// A quadrupole joins the two levels of a doublet, and a dipole joins f and g. Their places are
// unsure in a Rydberg ion, but the dispersion does not depend on them.
TEST(Pairs, OfIonsKeepTheirC6WithoutAnInduction) {
  const auto pair = [](const char* atom, const char* state) {
    return dispersion({.state = State::parse("33s"), .atom = atom},
                      {.state = State::parse(state), .atom = atom});
  };
  const Dispersion calcium = pair("Ca+", "59d3/2");
  const Dispersion beryllium = pair("Be+", "59f5/2");

  SHOW_THAT(calcium.C6.digits(), testing::Ge(2));
  SHOW_EQ(calcium.C4.has_value(), true);
  SHOW_EQ(calcium.C6_induction.has_value(), false);
  SHOW_THAT(calcium.warnings, testing::Contains(testing::StartsWith("C6_induction is left out")));
  SHOW_THAT(beryllium.C6.digits(), testing::Ge(2));
  SHOW_EQ(beryllium.C4.has_value(), false);
  SHOW_THAT(beryllium.warnings, testing::Contains(testing::StartsWith("C4 is left out")));
}

// The ion's field lies along the line to it. Across the axis, a p state with m = 0 is a Π state.
TEST(Pairs, WithAnIonTurnWithTheirStates) {
  const auto C4 = [](double m, double degrees) {
    Case ion = hydrogen("1s", 0);
    ion.Z = 2;
    return *dispersion(hydrogen("2p", m, degrees), ion).C4;
  };

  SHOW_THAT(C4(0, 0), Covers(216.0 / 2));
  SHOW_THAT(C4(0, 90), Covers(156.0 / 2));
}

// ## The exchange of two states
//
// Two dipole steps can also carry each atom to the state of the other. The pair states
// $|ab\rangle \pm |ba\rangle$ then have $C_6 \pm C_6^\mathrm{exchange}$. For hydrogen's 1s and 2s,
// Adhikari et al. give 27.983245543: Phys. Rev. A 95, 022703. It needs the whole continuum of both
// atoms.
TEST(Pairs, ExchangeTheStatesOfHydrogen) {
  const Dispersion result = dispersion(hydrogen("1s", {}), hydrogen("2s", {}));

  SHOW_THAT(*result.C6_exchange, RelativelyNear(27.983245543, 1e-9));
  EXPECT_FALSE(dispersion(hydrogen("1s", 0), hydrogen("2p", 0)).C6_exchange);
}

// Between neighbouring Rydberg levels it is nearly as large as $C_6$, since the same four pairs of
// p levels carry both.
TEST(Pairs, ExchangeNeighbouringRydbergLevels) {
  const Case lower = with_sublevel(atom_in("Rb", "60s"), {}, 0.5);
  const Case upper = with_sublevel(atom_in("Rb", "61s"), {}, 0.5);

  const Dispersion result = dispersion(lower, upper);

  SHOW_THAT(*result.C6_exchange_in_gigahertz, IsConsistentWith(-248.7, 0.05));
  SHOW_THAT(*result.C6_exchange, AgreesWith(*dispersion(upper, lower).C6_exchange));
}

// Two atoms with a spin have a singlet state, which does not depend on the angle. Its $C_6$ is the
// direct term for opposite spins less their exchange. With the sum it is the triplet's Σ state. Two
// spins that point across the line between the atoms are half in that state, and half in Π states.
TEST(Pairs, ExchangeTheirSpinsAsRotationsDemand) {
  const auto pair = [](double second_m, double degrees) {
    const Case input = atom_in("Cs", "40s", {.pair_angle = degrees});
    return dispersion(with_sublevel(input, {}, 0.5), with_sublevel(input, {}, second_m));
  };
  const auto singlet = [](const Dispersion& opposite) {
    return opposite.C6 - *opposite.C6_exchange;
  };
  const Dispersion along = pair(-0.5, 0);

  SHOW_THAT(singlet(pair(-0.5, 50)), AgreesWith(singlet(along)));
  SHOW_THAT(along.C6 + *along.C6_exchange + pair(0.5, 0).C6, AgreesWith(2.0 * pair(0.5, 90).C6));
}

// ## Förster resonances
//
// Rubidium's 58d3/2 + 58d3/2 lies within 10 MHz of 60p1/2 + 56f5/2: Gaëtan et al., Nat. Phys. 5,
// 115. $C_6$ is then huge, and holds only far out.
TEST(Pairs, NameAFoersterResonance) {
  const Dispersion result = of_like_atoms("Rb", "58d3/2", 1.5);

  SHOW_THAT(result.warnings,
            testing::Contains(testing::ContainsRegex("Förster resonance with .*56f5/2")));
  SHOW_LT(std::abs(result.pairs.front().distance.value), 10e6);
  SHOW_GT(*result.least_distance, 10);
}

}  // namespace
}  // namespace polmesh
