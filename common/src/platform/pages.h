#pragma once

#include <cstdint>

namespace polyframe {

/// Whether the address space has room for so many bytes.
[[nodiscard]] bool can_map(std::uint64_t bytes);

} // namespace polyframe
