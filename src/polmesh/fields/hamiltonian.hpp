// The one Hamiltonian of a level's sublevels. With P the projector on its multiplet and Q = 1 − P,
//
//     H = E + P V P − P V Q (H₀ − E)⁻¹ Q V P,      V = the sum of all terms.
//
// The manifold holds E, and P V P of the nucleus and the magnetic field. Each function in
// terms/terms.hpp adds one more interaction, between the manifold's states. What a term does not
// compute, it bounds, and the bound goes into the error.
#pragma once

#include <deque>

#include "polmesh/fields/level_in_fields.hpp"
#include "polmesh/fields/light.hpp"
#include "polmesh/fields/second_order/scattering.hpp"

namespace polmesh {

/// Matrices between the manifold's states. An empty one is zero.
struct Matrices {
  arma::mat structure{};  ///< It changes the manifold's own H, and so is part of no shift.
  arma::vec
      in_no_field{};  ///< It would change each energy by this, if there were no magnetic field.
  ByCause<arma::cx_mat> energies{};
  arma::cx_mat
      polarizability{};  ///< It is that of E1 in the first beam, or else in a static field.
  ByBeam<arma::cx_cube> amplitudes{};  ///< Light scatters with these: see Scattering.
  arma::mat slope{};                   ///< This is dH/d(μ_B B).
  arma::mat moment{};                  ///< This is the magnetic moment, with all three components.

  void add(double factor, const Matrices& other);
};

/// What is wanted of a Hamiltonian.
struct Purpose {
  RangeOfM sublevels{};
  bool is_line = false;  ///< A line needs the slope, the moment and a polarizability.
  bool is_scan = false;
  bool is_pulse = false;  ///< Light drives the line, and scatters while it does.

  [[nodiscard]] bool needs_rates() const { return !is_line || is_pulse; }
};

struct Hamiltonian {
  /// Another level that light can scatter into.
  struct Final {
    Manifold states;
    arma::vec energies;  ///< They count from the centroid of the Hamiltonian's level.
    Scaled<arma::cx_cube> amplitudes;
    Cause beam;
    double photon;  ///< The atom takes this energy from the beam: ω, or −ω.
  };

  /// Throws Error. It lasts until `its_level` makes another.
  Hamiltonian(LevelInFields& its_level, const AppliedFields& its_fields,
              const Purpose& its_purpose);

  /// Whether each m is solved by itself, since there are many and the fields conserve it.
  static bool is_solved_by_m(const LevelInFields& level, const AppliedFields& fields);
  /// The level's multiplet in the magnetic field alone, with all states that the purpose needs.
  static const Manifold& manifold(LevelInFields& level, const AppliedFields& fields,
                                  const Purpose& purpose);

  /// The other fields move the lines that a beam is near by about so much, which its sums leave
  /// out.
  [[nodiscard]] double displacement(const Light& light) const;
  /// Zero, with the uncertainty of the beam's distance from a near line: by the line's own, and by
  /// the other fields.
  [[nodiscard]] Uncertain lock_of(const Light& light) const;

  /// The amplitudes in this light, with no terms yet.
  [[nodiscard]] Scattering scattering_of(const Light& light) const;

  /// Adds the second-order sum over all levels that a dipole reaches, or with no light the static
  /// one.
  Scattering dipole_sum(const Light* light);

  /// Adds a term, to which other matrices may then be given.
  Matrices& add(Cause cause, Uncertain coefficient, arma::cx_mat energy);

  /// Bounds an energy of this size that comes through levels at the distance `gap`.
  void leave_out(Cause cause, double size, double gap) {
    leave_out(cause, arma::vec(energies.size(), arma::fill::value(size)), gap);
  }
  /// The same with a size for each state.
  void leave_out(Cause cause, const arma::vec& sizes, double gap);
  /// Such an energy differs between the sublevels by this fraction of it. The rest cancels in a
  /// line between them, and that is most of it for a J below 1.
  [[nodiscard]] double unshared_fraction(double gap) const;
  /// Adds a weak term of the light. If nothing else mixes the degenerate sublevels, and this term
  /// hardly does, that part of it goes into the error.
  void add_weak_light(const Light& light, Uncertain coefficient, arma::cx_mat energy);

  LevelInFields& level;
  const AppliedFields& fields;
  Purpose purpose;
  Manifold multiplet;
  Manifold
      states;  ///< They are all of the multiplet, or those of the level if the others hardly count.
  arma::vec energies;           ///< They are those of the states, from the level's centroid.
  arma::vec zeeman_energies{};  ///< For a line: the magnetic field has added so much to them.
  std::deque<Scaled<Matrices>> terms{};  ///< A vector would copy the matrices as it grows.
  std::vector<Final> finals{};

  // These bound what is left out, and do not cancel between two sublevels.
  ByCause<arma::vec> energy_errors;  ///< Each state has its own, and so it has for the slope.
  arma::vec slope_errors;
  double label_error = 0;  ///< It is that of the manifold's energies, and so of no shift.
  double polarizability_error = 0;
  ByBeam<double> amplitude_errors{};
  Uncertain doubt_of_weights{};  ///< Its value is 0.
  /// A static field's term may hold so much of the magnetic field's second order, which is no
  /// shift.
  double shift_error = 0;

  ByCause<double> largest_shifts{};  ///< Each would shift a sublevel so far, if nothing cancelled.
  arma::vec light_admixtures{};  ///< The light takes this weight from each state to other levels.
  double static_admixture = 0;   ///< So does a static field, if it is taken at second order.
  /// If it is taken to all orders, this matrix gives the amplitudes that a state keeps in P.
  arma::mat kept_amplitudes{};
  /// The labels go to the eigenstates that overlap most with these, if they are not the states
  /// themselves.
  arma::mat labelled_states{};
  std::vector<std::pair<Level, NearLine>> near_lines{};

  int resonances = 0;  ///< So many lines of the level lie below the frequencies of the beams.
  int digits;          ///< The sums have reached so many.
  std::vector<std::string> warnings{};
  const std::vector<Channel>* channels =
      nullptr;  ///< They are those of the first beam, or else static.
};

}  // namespace polmesh
