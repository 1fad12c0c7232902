// Each mesh takes and frees some hundred arrays of a few kilobytes, and each record of a scan as
// many small ones. Keeping the latest of each size saves a tenth of a batch's time.
#include <array>
#include <bit>
#include <cstdlib>
#include <new>

namespace {

constexpr std::size_t kSmallestAligned = 1 << 9;
constexpr std::size_t kLargestKept = 1 << 17;
constexpr std::size_t kCacheLine = 64;  // a vector that lies across two is slow

bool is_kept(std::size_t size) { return size > 0 && size <= kLargestKept; }

// One for each power of two. A thread that ends leaves its few blocks behind.
struct Shelf {
  std::size_t count;
  std::array<void*, 24> blocks;
};

Shelf& shelf_for(std::size_t size) {
  thread_local std::array<Shelf, std::bit_width(kLargestKept)> shelves;
  return shelves[std::bit_width(size - 1)];
}

void* checked(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

}  // namespace

void* operator new(std::size_t size) {
  if (!is_kept(size)) return checked(std::malloc(size > 0 ? size : 1));
  Shelf& shelf = shelf_for(size);
  if (shelf.count > 0) return shelf.blocks[--shelf.count];
  return checked(size > kSmallestAligned ? std::aligned_alloc(kCacheLine, std::bit_ceil(size))
                                         : std::malloc(std::bit_ceil(size)));
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }

void operator delete(void* block, std::size_t size) noexcept {
  if (block != nullptr && is_kept(size)) {
    Shelf& shelf = shelf_for(size);
    if (shelf.count < shelf.blocks.size()) {
      shelf.blocks[shelf.count++] = block;
      return;
    }
  }
  operator delete(block);
}
