// Angular factors of the operator r^λ C^(λ)_μ. Equation numbers are the paper's.
// Every formula holds with spin and without, where j = l.
#pragma once

#include <vector>

#include "polmesh/numeric/precision.hpp"
#include "polmesh/physics/level.hpp"

namespace polmesh {

/// (−1)^k
inline double parity(int k) { return k % 2 == 0 ? 1 : -1; }

/// (−1)^(j_a − j_b), which turns ⟨b‖O‖a⟩ into ⟨a‖O‖b⟩.
inline double reversal_phase(const Symmetry& a, const Symmetry& b) {
  return parity((a.twice_J - b.twice_J) / 2);
}

/// Without what rounding leaves of a sum that vanishes. Some do so by accident, as the tensor's
/// weight for F = 2 with I = j = 3/2.
inline Wide zero_if_noise(const Wide& sum) { return abs(sum) < 1e-50 ? Wide(0.0) : sum; }

/// (a b c; m_a m_b −m_a−m_b) and {a b c; d e f}, from twice each of the arguments.
Wide three_j(int a, int b, int c, int ma, int mb);
Wide six_j(int a, int b, int c, int d, int e, int f);

/// ⟨a m_a, b m_b | c, m_a + m_b⟩, likewise.
Wide clebsch_gordan(int a, int b, int c, int ma, int mb);

/// ⟨j‖J‖j⟩ = √(j(j + 1)(2j + 1))
Wide reduced_momentum(int twice_j);
/// ⟨S_z⟩/j at m = j. The rest of the angular momentum is orbital.
Wide spin_share(const Wave& wave);

/// The state |(j I) F⟩, by twice each of them.
struct Coupled {
  int twice_j;
  int twice_I;
  int twice_F;
};
/// ⟨a‖T‖b⟩ over ⟨j_a‖T‖j_b⟩, for an operator of the electron.
Wide hyperfine_reduction(const Coupled& a, int rank, const Coupled& b);
/// ⟨a|N·T|b⟩ over ⟨I‖N‖I⟩⟨j_a‖T‖j_b⟩, for tensors of the nucleus and of the electron. The state b
/// has the F of a.
Wide hyperfine_coupling(const Coupled& a, int rank, int twice_j_b);

/// What turns a reduced element ⟨a‖T‖b⟩ into ⟨a m|T_0|b m⟩, from twice each j and m.
Wide wigner_eckart(int twice_j_a, int rank, int twice_j_b, int twice_m);
/// The same within one level at m = j, where its moments are defined.
inline Wide at_highest_m(int twice_j, int rank) {
  return wigner_eckart(twice_j, rank, twice_j, twice_j);
}
/// ⟨a‖C^(λ)‖b⟩, if parity allows it.
Wide reduced_harmonic(const Wave& a, int multipole, const Wave& b);

/// The square of the 3j symbol (j' λ j; −m−μ μ m).
Wide three_j_squared(int twice_final_j, int multipole, int twice_j, int mu, int twice_m);

/// The values of 2F that a j and an I can make, rising.
std::vector<int> hyperfine_states(int twice_j, int twice_I);
/// I·J in a hyperfine state.
double spin_coupling(const Coupled& state);

/// Twice m. Throws Error if the level `name`, of this j, has no such sublevel.
int twice_m_of(int twice_j, double m, std::string_view name);

/// The waves that obey the triangle rule and parity, by rising j.
std::vector<Wave> channels(const Wave& initial, int multipole, bool is_magnetic = false);

/// What turns a radial sum over levels into a reduced polarizability: Eqs. (4) and (12).
Wide reduced_factor(const Wave& initial, const Wave& channel, int multipole);

/// The weight of a reduced polarizability in the value for one m: Eq. (11).
Wide sublevel_weight(int twice_j, int twice_final_j, int multipole, int twice_m, int mu);

/// Its weight in the average over m: Eqs. (3) and (13).
inline Wide scalar_weight(int multipole) { return 1.0 / Wide(2.0 * multipole + 1); }

}  // namespace polmesh
