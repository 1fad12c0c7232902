// Limits on what is read. Each is checked before any work starts.
#pragma once

#include <cstddef>

namespace polmesh {

inline constexpr std::size_t kLargestFile = 100'000'000;   ///< bytes
inline constexpr std::size_t kLongestLine = 65'536;        ///< bytes
inline constexpr std::size_t kMostLinesAboveHeader = 200;  ///< comments aside
inline constexpr std::size_t kMostRows = 1'000'000;
inline constexpr std::size_t kMostColumns = 200;
inline constexpr std::size_t kMostCases = 1'000'000;      ///< of a run, with all ranges expanded
inline constexpr std::size_t kMostLevels = 20'000;        ///< rows of a level or line file
inline constexpr std::size_t kMostTablePoints = 200'000;  ///< rows of a potential table, or radii

}  // namespace polmesh
