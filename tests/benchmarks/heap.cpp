// Counts the heap at the C library's allocator, which serves Armadillo's matrices too.
#include <malloc.h>

#include <atomic>
#include <cerrno>

#include "benchmarks/common.hpp"

namespace {

std::atomic<bool> counting = false;
std::atomic<long> held = 0;
std::atomic<long> peak = 0;

void* counted(void* block, long sign) {
  if (!counting.load(std::memory_order_relaxed)) return block;
  const long now = held += sign * static_cast<long>(malloc_usable_size(block));
  if (now > peak) peak = now;
  return block;
}

}  // namespace

// A program's own definitions replace those of glibc, which keeps them under a second name.
extern "C" {
void* glibc_malloc(std::size_t size) __asm__("__libc_malloc");
void* glibc_calloc(std::size_t count, std::size_t size) __asm__("__libc_calloc");
void* glibc_realloc(void* block, std::size_t size) __asm__("__libc_realloc");
void* glibc_memalign(std::size_t alignment, std::size_t size) __asm__("__libc_memalign");
void glibc_free(void* block) __asm__("__libc_free");

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved.
void* malloc(std::size_t size) noexcept { return counted(glibc_malloc(size), 1); }
void* calloc(std::size_t count, std::size_t size) noexcept {
  return counted(glibc_calloc(count, size), 1);
}
void* realloc(void* block, std::size_t size) noexcept {
  return counted(glibc_realloc(counted(block, -1), size), 1);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return counted(glibc_memalign(alignment, size), 1);
}
int posix_memalign(void** block, std::size_t alignment, std::size_t size) noexcept {
  *block = aligned_alloc(alignment, size);
  return *block == nullptr ? ENOMEM : 0;
}
void free(void* block) noexcept { glibc_free(counted(block, -1)); }
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
}

double polmesh::peak_bytes(const std::function<void()>& work) {
  held = peak = 0;
  counting = true;
  work();
  counting = false;
  return static_cast<double>(peak);
}
