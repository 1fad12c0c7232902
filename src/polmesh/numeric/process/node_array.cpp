#include "polmesh/numeric/process/node_array.hpp"

#include <array>
#include <bit>
#include <new>

namespace polmesh {
namespace {

constexpr std::align_val_t kCacheLine{64};
constexpr std::size_t kLargestKept = 1 << 19;  // the work on a larger array dwarfs its allocation
// About as many as two meshes hold at once. A core's factor has some small ones for each element.
constexpr std::size_t kMostKeptOfSize = 48;
constexpr std::size_t kMostKeptOfSmallSize = 256;
constexpr std::size_t kLargestSmallBlock = 1 << 13;

// The blocks whose size is one power of two.
struct Shelf {
  std::size_t count;
  std::array<void*, kMostKeptOfSmallSize> blocks;
};

// These have no destructor, since a static object may return a block after its thread has ended.
thread_local std::array<Shelf, std::bit_width(kLargestKept)> shelves;
thread_local bool is_keeping = false;

struct Keeper {
  Keeper() { is_keeping = true; }
  Keeper(const Keeper&) = delete;
  Keeper& operator=(const Keeper&) = delete;
  ~Keeper() {
    is_keeping = false;
    free_kept_blocks();
  }
};

#ifdef POLMESH_SANITIZED  // which must see the true size and the end of each block
bool has_shelf(std::size_t /*bytes*/) { return false; }
#else
bool has_shelf(std::size_t bytes) { return bytes > 0 && bytes <= kLargestKept; }
#endif
Shelf& shelf_for(std::size_t bytes) { return shelves[std::bit_width(bytes - 1)]; }

}  // namespace

void* take_block(std::size_t bytes) {
  if (!has_shelf(bytes)) return ::operator new(bytes, kCacheLine);
  if (Shelf& shelf = shelf_for(bytes); shelf.count > 0) return shelf.blocks[--shelf.count];
  thread_local const Keeper keeper;
  return ::operator new(std::bit_ceil(bytes), kCacheLine);
}

void return_block(void* block, std::size_t bytes) noexcept {
  const std::size_t most = bytes <= kLargestSmallBlock ? kMostKeptOfSmallSize : kMostKeptOfSize;
  if (!is_keeping || !has_shelf(bytes) || shelf_for(bytes).count == most)
    return ::operator delete(block, kCacheLine);
  Shelf& shelf = shelf_for(bytes);
  shelf.blocks[shelf.count++] = block;
}

void free_kept_blocks() noexcept {
  for (Shelf& shelf : shelves) {
    while (shelf.count > 0) ::operator delete(shelf.blocks[--shelf.count], kCacheLine);
  }
}

}  // namespace polmesh
