#pragma once

#include <vector>

namespace polmesh {

/// The values of a function at the nodes of a mesh.
template <class T>
using NodeArray = std::vector<T>;

}  // namespace polmesh
