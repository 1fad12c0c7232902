#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "polmesh/numeric/decimal.hpp"

namespace polmesh {

class PotentialShape;

struct PotentialPoint {
  Decimal r;
  Decimal V;
};

/// A central potential V(r) in atomic units. The default is −Z/r.
class Potential {
 public:
  Potential();
  Potential(const char* text) : Potential(parse(text)) {}

  /// Reads name:key=value:key=value, as in "yukawa:mu=0.1" or "formula:V=r^2/2". Throws Error.
  static Potential parse(std::string_view text);
  /// Interpolates at least 8 points. The digits written in V set their precision.
  static Potential tabulated(std::vector<PotentialPoint> points, std::string name = "table");

  [[nodiscard]] const std::string& name() const { return name_; }
  /// For the library's own use.
  [[nodiscard]] const PotentialShape& shape() const { return *shape_; }

 private:
  Potential(std::string name, std::shared_ptr<const PotentialShape> shape);

  std::string name_;
  std::shared_ptr<const PotentialShape> shape_;
};

}  // namespace polmesh
