// # Section II: what a polarizability is
//
// A weak multipole field adds $F\,r^\lambda C^{(\lambda)}_0$ to the Hamiltonian, and shifts a level
// by $-\alpha F^2/2$. Second-order perturbation theory gives the polarizability as a sum over all
// other states, the continuum included:
//
// $$\alpha = 2\sum_k\,\dfrac{|\langle k|r^\lambda C^{(\lambda)}_0|0\rangle|^2}{E_k - E_0}.$$
//
// The angles split that sum into a few *channels*, one for each angular momentum that the operator
// can reach.

#include "polmesh/paper/polarizability.hpp"
#include "polmesh/physics/angular.hpp"
#include "support/mesh_states.hpp"
#include "support/shown.hpp"

namespace polmesh {
namespace {

// ## The channels
//
// The state's $j$, the multipole $\lambda$ and the channel's $j'$ must form a triangle, and
// $l + \lambda + l'$ must be even. For even $\lambda$, a state with $j \geq 3/2$ reaches its own
// wave.
TEST(Channels, ObeyTheTriangleRuleAndParity) {
  const auto names = [](const char* state, int multipole) {
    std::vector<std::string> found;
    for (const Wave& wave : channels(State::parse(state).wave, multipole))
      found.push_back(wave.name());
    return found;
  };

  SHOW_THAT(names("1s1/2", 1), testing::ElementsAre("p1/2", "p3/2"));
  SHOW_THAT(names("2p3/2", 1), testing::ElementsAre("s1/2", "d3/2", "d5/2"));
  SHOW_THAT(names("2p3/2", 2), testing::ElementsAre("p1/2", "p3/2", "f5/2", "f7/2"));
  SHOW_THAT(names("2p", 1), testing::ElementsAre("s", "d"));
}

// ## Sublevels and their average
//
// Eq. (11) weights the channels differently for each $m$. Averaged over $m$, every channel gets the
// same weight, whatever component $\mu$ of the operator is used. That is the scalar value of Eq.
// (13),
//
// $$\alpha_\lambda = \dfrac{1}{2\lambda + 1}\sum_{\kappa'} \alpha_\lambda^{(\kappa\kappa')}.$$
TEST(Sublevels, AverageToTheScalarValue) {
  const Case input{.Z = 54, .state = State::parse("3d5/2"), .multipole = 2, .N = 30};
  const LaguerreResult result = laguerre_polarizability(input);

  for (int mu = -2; mu <= 2; ++mu) {
    std::vector<double> values;
    for (int twice_m = -5; twice_m <= 5; twice_m += 2) {
      Wide value = 0.0;
      for (const LaguerreChannel& channel : result.channels) {
        value += sublevel_weight(input.state.wave.twice_j, channel.wave.twice_j, 2, twice_m, mu) *
                 channel.reduced;
      }
      values.push_back(to_double(value));
    }
    SHOW_THAT(arma::mean(arma::vec(values)), RelativelyNear(result.polarizability, kMeshRounding));
    SHOW_GT(arma::stddev(arma::vec(values)), 0.01 * result.polarizability);
  }
}

// Hydrogen's Stark effect gives one sublevel independently. Its second-order shift in parabolic
// states is
//
// $$\Delta E = -\dfrac{n^4}{16}\,(17n^2 - 3k^2 - 9m^2 + 19)\,F^2,$$
//
// and 2p with $|m| = 1$ is the state with $k = 0$.
TEST(Sublevels, MatchTheStarkEffectOfHydrogen) {
  const Result result =
      calculate({.state = State::parse("2p"), .model = Model::schrodinger, .m = 1});

  SHOW_THAT(*result.sublevel, Covers(16.0 * (17 * 4 - 9 + 19) / 8));
}

// ## Without relativity, hydrogen is solved in closed form
//
// Levels of one $n$ are degenerate, and must be left out of the sum. What remains is
//
// $$\alpha_1 = \dfrac{n^4}{4Z^4}\,[4n^2 + 14 + 7l(l + 1)].$$
//
// The first-order function is a polynomial times the state's own exponential, so a small mesh holds
// it exactly.
TEST(ClosedForms, HoldForEverySchrodingerLevel) {
  for (int n = 1; n <= 6; ++n) {
    for (int l = 0; l < n; ++l) {
      const Case input{
          .Z = 3, .state = State::from_l(n, l), .model = Model::schrodinger, .N = n + 4};

      SHOW_THAT(laguerre_polarizability(input).polarizability,
                RelativelyNear(schrodinger_dipole_polarizability(3, input.state), kMeshRounding))
          << input.state.name();
    }
  }
}

// ## With relativity, the ground state has a closed form too
//
// It holds two hypergeometric series ${}_3F_2$. On 60 points the mesh error at $Z = 30$ is below
// rounding.
TEST(ClosedForms, HoldForTheDiracGroundState) {
  for (int multipole = 1; multipole <= 4; ++multipole) {
    const Case input{.Z = 30, .multipole = multipole, .N = 60};

    SHOW_THAT(laguerre_polarizability(input).polarizability,
              RelativelyNear(dirac_ground_polarizability(30, input.c, multipole), kMeshRounding));
  }
}

// ## The limits 4.5, 120 and 176
//
// As the speed of light $c$ grows the Dirac values approach Schrödinger's, provided that the
// *almost* degenerate levels are left out too. The difference is at most $2/c^2$, so at $c = 10^8$
// only rounding is left.
//
// ![At the true speed of light, relativity draws each state inwards, and lowers its dipole
// polarizability from that limit. The points are those of Tables I and II.](relativistic_limits)
TEST(NonrelativisticLimit, IsReachedAsCGrows) {
  for (const auto& [state, limit] :
       {std::pair{"1s1/2", 4.5}, {"2s1/2", 120}, {"2p1/2", 176}, {"2p3/2", 176}}) {
    for (const double c : {1e2, 1e4, 1e6, 1e8}) {
      const Case input{.state = State::parse(state), .c = c, .N = 10};

      SHOW_THAT(laguerre_polarizability(input).polarizability,
                RelativelyNear(limit, 2 / (c * c) + kMeshRounding))
          << state << " at c = " << c;
    }
  }
}

// ## The negative energies belong in the sum
//
// Oscillator strengths add up to 1 in the Schrödinger theory. In Dirac's they add up to 0, because
// $H$ is linear in the momentum and the double commutator $[z, [H, z]]$ vanishes. The positive
// levels still give about 1, so the negative continuum gives about −1: it cannot be dropped.
TEST(OscillatorStrengths, SumToZeroInTheDiracTheory) {
  const Case input{.Z = 20, .N = 30};
  const OneMesh mesh(input);

  double positive = 0;
  double negative = 0;
  for (const Wave& wave : channels(input.state.wave, 1)) {
    const Pseudostates basis = pseudostates(mesh.hamiltonian(wave), Model::dirac);
    const arma::vec strengths = to_double(reduced_factor(input.state.wave, wave, 1)) / 3 *
                                (basis.energies - mesh.state().energy) %
                                arma::square(basis.vectors.t() * mesh.times_power(1));
    negative += arma::sum(strengths.head(30));
    positive += arma::sum(strengths.tail(30));
  }

  SHOW_NEAR(positive, 1, square(20 / 137.0));  // the size of relativistic corrections
  SHOW_NEAR(positive + negative, 0, 1e-12);  // unrefined eigenvalues: ε 2c² ⟨r²⟩, with room
}

}  // namespace
}  // namespace polmesh
