// What the solvers need to know of a potential.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "polmesh/numeric/complex.hpp"
#include "polmesh/physics/potential.hpp"

namespace polmesh {

/// systems/ turns each kind into a System. The layers below it ask only where the mathematics
/// differs.
enum class PotentialKind {
  bare,      ///< a nucleus alone: levels of one n are degenerate, or nearly
  screened,  ///< a nucleus in a medium
  core,      ///< a valence electron outside closed shells
  given,     ///< the user's own, of limited precision
};

struct PotentialTraits {
  PotentialKind kind = PotentialKind::bare;
  Wide origin_charge = 0.0;       ///< −r V(r) as r → 0
  double threshold = 0;           ///< V(∞); infinite if the potential confines
  double inner_scale = HUGE_VAL;  ///< r V(r) is close to a polynomial below this radius
  bool rises = true;              ///< V(r) never falls as r grows
  std::vector<double> edges{};    ///< radii of kinks and narrow features, where elements must end
  std::vector<double> wells{};    ///< radii of the minima that are deeper than all further out
  std::vector<double> jumps{};    ///< those of the edges at which V itself may jump
  /// The nucleus and any closed shells, which move with it, have this charge. It is Z if empty.
  std::optional<double> ion_charge{};
};

class PotentialShape {
 public:
  virtual ~PotentialShape() = default;

  [[nodiscard]] virtual PotentialKind kind() const = 0;
  [[nodiscard]] virtual PotentialTraits traits(const Wide& Z) const = 0;
  [[nodiscard]] virtual double at(double Z, double r) const = 0;
  [[nodiscard]] virtual Extended at(const Extended& Z, const Extended& r) const = 0;
  [[nodiscard]] virtual Wide at(const Wide& Z, const Wide& r) const = 0;
  /// At a complex radius. A given potential has no such values, and returns 0.
  [[nodiscard]] virtual Complex<double> continued(double /*Z*/,
                                                  const Complex<double>& /*r*/) const {
    return {};
  }
  [[nodiscard]] virtual Complex<Extended> continued(const Extended& /*Z*/,
                                                    const Complex<Extended>& /*r*/) const {
    return {};
  }
  [[nodiscard]] virtual Complex<Wide> continued(const Wide& /*Z*/,
                                                const Complex<Wide>& /*r*/) const {
    return {};
  }
  /// Like at(), but it does not throw where V has no finite value.
  [[nodiscard]] virtual double at_or_nan(double Z, double r) const { return at(Z, r); }
  /// A bound on the error of V(r) that no working precision removes.
  [[nodiscard]] virtual double error(double /*Z*/, double /*r*/) const { return 0; }
  /// A table's own charge at the origin, if that is not Z.
  [[nodiscard]] virtual std::optional<double> charge_other_than(double /*Z*/) const { return {}; }
};

/// The base of a potential that states its formula once, for all precisions and for a real or a
/// complex radius, as `T value(const Real& Z, const T& r) const`.
template <class Derived>
class ShapeWithFormula : public PotentialShape {
 public:
  [[nodiscard]] double at(double Z, double r) const final { return derived().value(Z, r); }
  [[nodiscard]] Extended at(const Extended& Z, const Extended& r) const final {
    return derived().value(Z, r);
  }
  [[nodiscard]] Wide at(const Wide& Z, const Wide& r) const final { return derived().value(Z, r); }
  [[nodiscard]] Complex<double> continued(double Z, const Complex<double>& r) const final {
    return derived().value(Z, r);
  }
  [[nodiscard]] Complex<Extended> continued(const Extended& Z,
                                            const Complex<Extended>& r) const final {
    return derived().value(Z, r);
  }
  [[nodiscard]] Complex<Wide> continued(const Wide& Z, const Complex<Wide>& r) const final {
    return derived().value(Z, r);
  }

 private:
  [[nodiscard]] const Derived& derived() const { return static_cast<const Derived&>(*this); }
};

/// A potential that is known to a double's precision at best.
class GivenShape : public PotentialShape {
 public:
  [[nodiscard]] PotentialKind kind() const final { return PotentialKind::given; }
  [[nodiscard]] double at(double Z, double r) const override = 0;
  [[nodiscard]] Extended at(const Extended& Z, const Extended& r) const final {
    return at(to_double(Z), to_double(r));
  }
  [[nodiscard]] Wide at(const Wide& Z, const Wide& r) const final {
    return at(to_double(Z), to_double(r));
  }
};

std::shared_ptr<const PotentialShape> formula_shape(const std::string& formula);
std::shared_ptr<const PotentialShape> tabulated_shape(std::vector<PotentialPoint> points,
                                                      const TableForm& form);

enum class PotentialForm { named, formula, table };

/// The word before the first colon of a potential's text tells its form.
PotentialForm potential_form(std::string_view text);

/// One line for each potential: how to write it, and its formula.
std::string potentials_help();

}  // namespace polmesh
