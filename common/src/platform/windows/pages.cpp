#include "platform/pages.h"

#include <windows.h>

#include "polyframe/pixels.h"

namespace polyframe {

bool can_map(std::uint64_t bytes) {
  // Windows promises no more than it has, so reserving addresses would prove nothing.
  void* trial = bytes <= SIZE_MAX ? map_pages(bytes) : nullptr;
  if (trial != nullptr)
    unmap_pages(trial, bytes);
  return trial != nullptr;
}

void* map_pages(std::size_t bytes) {
  return VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void unmap_pages(void* pages, std::size_t /*bytes*/) {
  VirtualFree(pages, 0, MEM_RELEASE);
}

// Large pages need a privilege here.
void prepare_to_fill(void* /*data*/, std::size_t /*bytes*/) noexcept {}

} // namespace polyframe
