#include "polmesh/one_electron/valence_field.hpp"

namespace polmesh {
namespace {

// The point nucleus and the core's direct potential.
class DirectPotential final : public ShapeWithFormula<DirectPotential> {
 public:
  DirectPotential(const FrozenCore& core, double net_charge)
      : core_(core), net_charge_(net_charge) {}

  [[nodiscard]] PotentialKind kind() const override { return PotentialKind::core; }
  [[nodiscard]] PotentialTraits traits(const Wide& Z) const override {
    return {.kind = kind(),
            .origin_charge = Z,
            .edges = {core_.edges().begin() + 1, core_.edges().end()},
            .ion_charge = net_charge_};
  }
  // A radius is complex only beyond the core.
  template <class Real, class T>
  [[nodiscard]] T value(const Real& Z, const T& r) const {
    if constexpr (std::is_same_v<T, Real>) {
      if (r < core_.edges().back()) return -Z / r + core_.direct_potential(to_double(r));
    }
    return Real(-net_charge_) / r;
  }

 private:
  const FrozenCore& core_;
  double net_charge_;
};

}  // namespace

// The nucleus's size is that of the usual isotope, for which the core was solved.
ValenceField::ValenceField(const NamedAtom& atom, const FrozenCore& core,
                           Polarizations polarizations, LevelPolarizations of_levels)
    : CentralField({.Z = atom.species->Z,
                    .nuclear_radius = atom.species->isotopes.front().radius,
                    .nuclear_mass = atom.isotope->nuclear_mass},
                   std::make_shared<DirectPotential>(core, atom.species->net_charge)),
      core_(core),
      polarizations_(std::move(polarizations)),
      of_levels_(std::move(of_levels)) {}

}  // namespace polmesh
