#pragma once

#include <fmt/format.h>

#include <utility>

#include "polmesh/numeric/error.hpp"

namespace polmesh {

/// An iteration stalled at this working precision. A higher one may succeed.
class Stalled : public Error {
 public:
  using Error::Error;
};

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fmt::format(message, std::forward<Args>(args)...));
}

/// Runs `work`. If it fails, its message gets `place()` in front: a file and line, or a flag.
template <class Place, class Work>
decltype(auto) located(const Place& place, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    fail("{}: {}", place(), error.what());
  }
}

}  // namespace polmesh
