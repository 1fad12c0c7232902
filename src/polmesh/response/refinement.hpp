// Turns sums on single meshes into sums with an error bound, and decides what to try next.
#pragma once

#include <functional>

#include "polmesh/response/response.hpp"

namespace polmesh {

/// The sums on a mesh that aims at the given digits. It may throw Stalled.
using Sampler = std::function<RadialSums<Sampled>(Precision, int digits)>;

/// The error of a sum is its distance from the next coarser mesh's, plus what the finer mesh aimed
/// at, its rounding and the uncertainty of the potential.
Sums refine(const Sampler& sample, int digits, const Goal& goal);

}  // namespace polmesh
