#include <cstdint>

#include "fuzz/parse_anything.hpp"

// libFuzzer's entry point.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  polmesh::parse_anything({reinterpret_cast<const char*>(data), size});
  return 0;
}
