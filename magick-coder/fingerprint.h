#pragma once

#include "host.h"

// Shows that an image still has the pixels that were decoded into it, which spares the writer a second decode.

namespace polyframe::magick {

/// Of whole rows of a pixel cache, the first at `pixels`. Those of an image add up to its fingerprint, in any order.
[[nodiscard]] std::uint64_t fingerprint_of_rows(const Image* image, const void* pixels, int first, int count);
[[nodiscard]] std::uint64_t fingerprint_of(const Image* image, ExceptionInfo* exception);

} // namespace polyframe::magick
