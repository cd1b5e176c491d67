#pragma once

#include "host.h"

// Shows that an image still has the pixels that were decoded into it, which spares the writer a second decode.

namespace polyframe::magick {

/// Of whole rows in a pixel cache. Those of an image add up to its fingerprint, in any order.
[[nodiscard]] std::uint64_t fingerprint_of_rows(const void* cache, std::ptrdiff_t row_bytes, int first, int count);

/// Unset if the pixels are not in memory.
[[nodiscard]] std::optional<std::uint64_t> fingerprint_of(const Image* image, unsigned threads,
                                                          ExceptionInfo* exception);

} // namespace polyframe::magick
