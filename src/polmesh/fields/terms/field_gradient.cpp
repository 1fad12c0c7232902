// A static field whose gradient ∂E_z/∂z is G along an axis n, and −G/2 across it, adds
//
//     V = (G/2) r² P₂(n·r̂).
//
// So with n along z, the sublevel m = J moves by −GΘ/2, where Θ is the level's quadrupole moment.
#include "polmesh/fields/terms/terms.hpp"

namespace polmesh {
namespace {

// A core magnifies a gradient at the nucleus. Sternheimer's factor for that is about 100 in Cs⁺.
constexpr double kLargestAntishielding = 150;
constexpr double kSquareBohrInBarn = 3.57e-8;

}  // namespace

void add_field_gradient(Hamiltonian& H) {
  const System& system = H.level.system();
  const Level& own = H.level.own();
  const double G = H.fields.gradient;
  const Components axis = about_axis(2, H.fields.gradient_axis);

  for (const Level& a : H.states.levels()) {
    for (const Level& b : H.states.levels()) {
      if (b < a || !system.joins({.order = 2}, a.symmetry, b.symmetry)) continue;
      H.add(kFieldGradient, Wide(G / 2) * H.level.quadrupole(a, b),
            weighted(H.states.hermitian_tensor(a, 2, b), H.states.labels, H.states.labels, axis));
    }
  }

  // The second order is left out. So are what the hyperfine interaction mixes in, and the nucleus's
  // own moment.
  const double coupling = std::abs(G) * square(H.level.rms_radius());
  const double gap = H.level.nearest_gap(2, 0);
  const double nucleus =
      kSquareBohrInBarn * system.measurements().nucleus().quadrupole.number.magnitude();
  H.leave_out(kFieldGradient, square(coupling) / gap, gap);
  H.energy_errors[kFieldGradient] += coupling * H.level.manifolds().hyperfine_width(own) / gap +
                                     std::abs(G) * kLargestAntishielding * nucleus;
  H.static_admixture += square(coupling / gap);
}

}  // namespace polmesh
