#pragma once

#include <benchmark/benchmark.h>

#include <functional>

#include "polmesh/polmesh.hpp"
#include "support/closed_forms.hpp"

namespace polmesh {

/// The case of the paper's Figure 1, which all benchmarks use.
inline Case standard_case() { return {.Z = 100}; }

inline double true_error(const Wide& value) {
  const Case input = standard_case();
  return to_double(abs(value / dirac_ground_polarizability(input.Z, input.c, 1) - 1.0));
}

/// The most bytes that `work` holds at once through operator new, beyond those held before.
double peak_bytes(const std::function<void()>& work);

}  // namespace polmesh
