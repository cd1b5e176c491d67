#pragma once

#include <cstddef>
#include <cstdint>

namespace polyframe {

/// Whether the address space has room for so many bytes.
[[nodiscard]] bool can_map(std::uint64_t bytes);

/// Memory straight from the system, or null.
[[nodiscard]] void* map_pages(std::size_t bytes);
void unmap_pages(void* pages, std::size_t bytes);

} // namespace polyframe
