// Light also acts through the magnetic dipole and the electric quadrupole. With the V of
// Light::components(), the sublevels κ of a multiplet add
//
//     −(F²/4) Σ_κ [V†|κ⟩⟨κ|V/(E_κ − E − ω) + V|κ⟩⟨κ|V†/(E_κ − E + ω)].
//
// Away from a line this is of the order of the retardation, (ω r/c)² times the shift by E1. So M1
// within the level's own multiplet is always there, and any other line only within a window. Its
// relative error grows with the detuning, and covers its whole value at the window's edge.
#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/numeric/text.hpp"

namespace polmesh {
namespace {

constexpr double kWindowOfWeakLine = 0.05;  // The window is at most this fraction of ω.
constexpr Multipole kQuadrupole{.order = 2};

// The multiplets that M1 or E2 reach within `window` of the light, each by its nearest level.
std::map<Level, Level> near_multiplets(Hamiltonian& H, double omega, double window) {
  const System& system = H.level.system();
  const Level& own = H.level.own();
  const auto detuning = [&](const Level& level) {
    return std::abs(std::abs(system.gap(own, level)) - omega);
  };
  std::set<Symmetry> symmetries;
  for (const Multipole& multipole : {kMagneticDipole, kQuadrupole})
    std::ranges::copy(system.reached(own.symmetry, multipole),
                      std::inserter(symmetries, symmetries.end()));
  std::map<Level, Level> nearest;
  for (const Symmetry& symmetry : symmetries) {
    for (const Level& level : system.resonant_levels(own, symmetry, {omega, omega})) {
      if (system.is_blocked(level) || !system.bound_energy(level) || detuning(level) > window)
        continue;
      Level& known = nearest.try_emplace(system.multiplet(level).front(), level).first->second;
      if (detuning(level) < detuning(known)) known = level;
    }
  }
  nearest.erase(system.multiplet(own).front());
  return nearest;
}

// The light's coupling from the Hamiltonian's states to those of one multiplet.
struct WeakDrive {
  const Light& light;
  const Manifold& middle;
  Drive V;
  double largest = 0;
  Uncertain scale{{1.0}};  // It has the relative uncertainty of the largest part.

  WeakDrive(const Hamiltonian& H, const Light& its_light, const Manifold& its_middle)
      : light(its_light),
        middle(its_middle),
        V(arma::mat(middle.labels.size(), H.energies.size()), middle, H.states, {0}) {}

  void add(const Hamiltonian& H, const Multipole& multipole, const Uncertain& element,
           const arma::mat& unit) {
    const Drive part(
        element.value() * unit, middle, H.states,
        light.components(multipole, to_double(light.omega) / H.level.system().field().c()));
    V.absorbing += part.absorbing;
    V.emitting += part.emitting;
    if (largest_entry(part.absorbing) <= largest) return;
    largest = largest_entry(part.absorbing);
    scale = Wide(1 / element.value()) * element;
  }

  // The moment of the level's own multiplet is not among these, since it has the nucleus's part
  // too.
  void add_lines(Hamiltonian& H, bool with_magnetic) {
    for (const Level& k : middle.basis->levels) {
      for (const Level& b : H.states.levels()) {
        if (!H.level.system().joins(kQuadrupole, k.symmetry, b.symmetry) && !with_magnetic)
          continue;
        for (const auto& [multipole, element] : H.level.line(k, b).reduced) {
          if (multipole.rank() == 2 && (with_magnetic || !multipole.is_magnetic))
            add(H, multipole, element,
                H.level.manifolds().tensor(middle, k, multipole.order, H.states, b));
        }
      }
    }
  }

  // The light would shift a sublevel by at most this, at a detuning of 1.
  [[nodiscard]] double strength() const {
    return light.strength.value() *
           arma::sum(squared_moduli(V.absorbing) + squared_moduli(V.emitting)).max();
  }
};

// The level k of the drive's multiplet lies `gap` above the Hamiltonian's own. Returns the shift.
double add_drive(Hamiltonian& H, const WeakDrive& drive, const Level& k, const Uncertain& gap,
                 double window = HUGE_VAL) {
  const Level& own = H.level.own();
  const Light& light = drive.light;
  const Wide& distance = gap.number.value;
  const ResolvedLines lines(drive.middle, k, H.states, own, H.states, own,
                            {to_double(distance - light.omega), to_double(distance + light.omega)});
  const auto energy = [&](int power) -> arma::cx_mat {
    const arma::cx_mat sum = lines.amplitude(drive.V, power);
    return -light.strength.value() / 2 * (sum + sum.t());
  };
  const arma::cx_mat shift = energy(1);
  Uncertain scale = drive.scale * drive.scale;
  scale.number.error += 2 * std::abs(gap.number.magnitude() - to_double(light.omega)) / window;
  H.add_weak_light(light, scale, shift);
  const Wide photon = distance > 0.0 ? 1.0 : -1.0;
  H.add(light.beam,
        uncertainty_of_line(H.level.manifolds(), k, own, gap - photon * H.lock_of(light)),
        -energy(2) % along_z(arma::ones(arma::size(shift)), H.states.labels));
  const arma::vec admixtures = light.strength.value() * lines.admixtures(drive.V);
  H.light_admixtures += admixtures;
  H.slope_errors += 2 * (own.twice_J() + 1) * admixtures;
  H.energy_errors[light.beam] +=
      2 * largest_entry(shift) * admixtures;  // At the next order, the shifts change the detunings.
  if (std::ranges::count(H.states.basis->levels, k) == 0)
    H.near_lines.push_back(
        {own,
         {k, lines.least_detunings(drive.V, kLeastCoupling * drive.largest),
          largest_entry(shift) / (largest_entry(shift) + H.largest_shifts[light.beam]),
          H.displacement(light)}});
  return largest_entry(shift);
}

void add_own_multiplet(Hamiltonian& H, const Light& light) {
  const Level& own = H.level.own();
  Structure& structure = H.level.manifolds().structure(own);
  WeakDrive drive(H, light, H.multiplet);
  const double omega = to_double(light.omega);
  const arma::vec energies = drive.middle.energies_from(own);
  if (omega < 2 * (energies.max() - energies.min())) {
    drive.add_lines(H, false);
    H.energy_errors[light.beam] += drive.strength() / (energies.max() - energies.min());
  }
  const Wide magneton = kMagneticDipole.element_unit(H.level.system().field().c());
  for (const auto& [g, matrix] : structure.moment())
    drive.add(H, kMagneticDipole, magneton * g, drive.middle.between(*matrix, H.states));
  // The line that the light is nearest to lies within the level, or leads to another.
  const Level& k = std::ranges::min(structure.basis().levels, {}, [&](const Level& level) {
    return std::abs(structure.interval(own, level).number.magnitude() - omega);
  });
  add_drive(H, drive, k, structure.interval(own, k));
}

}  // namespace

void add_weak_lines(Hamiltonian& H, const Light& light) {
  add_own_multiplet(H, light);
  const System& system = H.level.system();
  const Level& own = H.level.own();
  const double window = std::min(kWindowOfWeakLine * to_double(light.omega),
                                 std::abs(system.energy(own)) / system.label(own).n) +
                        2 * H.level.manifolds().width(own);
  for (const auto& [first, k] : near_multiplets(H, to_double(light.omega), window)) {
    WeakDrive drive(H, light, H.level.manifolds().of(k));
    if (drive.middle.labels.empty()) continue;
    drive.add_lines(H, true);
    if (add_drive(H, drive, k, H.level.line(k, own).interval, window) >
            H.level.tolerance() * H.largest_shifts[light.beam] &&
        H.purpose.needs_rates())
      add_once(H.warnings,
               "the rates leave out the scattering through the weak line to " + system.name(k));
  }
}

}  // namespace polmesh
