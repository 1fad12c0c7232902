// The electric multipole r^L C_L, and its retarded forms.
//
// With j_L as in PhotonWaves and ρ = (κ_a − κ_b)/(L + 1), the radial integrand is
//
//     d (P_a P_b + Q_a Q_b) + s (P_a Q_b + Q_a P_b) + u (P_a Q_b − Q_a P_b)
//
//                       d      s                               u
//     no retardation    r^L    0                               0
//     length gauge      j_L    −ρ j_(L+1)                      −j_(L+1)
//     velocity gauge    0      ρ [(L + 1) j_L/x − j_(L+1)]     −L j_L/x
//
// A core's screening is taken off d.
#pragma once

#include <functional>
#include <memory>

#include "polmesh/operators/operator.hpp"

namespace polmesh {

/// What a core takes off r^L in a step.
using Screening = std::function<CoreScreening(const Step& step)>;

/// RadialOperator::less_screened() has a screening that is weaker by this share.
inline constexpr double kScreeningStep = 0.15;

/// `charge` stands in front of r^L: see CentralField::multipole_charge().
std::unique_ptr<Operator> electric_multipole(const Multipole& multipole, Retardation retardation,
                                             const Wide& charge = 1.0, Screening screening = {});

}  // namespace polmesh
