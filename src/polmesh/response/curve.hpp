// The polarizability of one state as a function of ω, with the places of its poles.
#pragma once

#include "polmesh/response/observable.hpp"

namespace polmesh {

/// Of ω. No value is sought any closer to a pole.
inline constexpr double kPoleMargin = 1e-9;

class Curve {
 public:
  explicit Curve(const Case& input);

  struct Need {
    int digits;
    double harmless = 0;  ///< an error that will do, whatever the digits
    bool is_one_of_many = false;
    int first_digits = digits;  ///< to start from, if fewer are likely to be harmless
  };

  Uncertain uncertain_at(const Wide& omega, const Need& need);
  /// The uncertainty of a level file counts as an error if `doubt`. A real atom's is kept apart.
  Bounded at(const Wide& omega, const Need& need, bool doubt);

  [[nodiscard]] bool is_real_atom() const { return spectrum_.model().has_value(); }
  void add_warnings(const Case& input, double omega, std::vector<std::string>& warnings) const;

  struct Pole {
    double omega;
    double margin;
  };
  void add_poles(double low, double high, std::vector<Pole>& poles) const;

 private:
  Spectrum spectrum_;
  Observable observable_;
};

}  // namespace polmesh
