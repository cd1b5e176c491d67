#pragma once

#include "host.h"

// What the host's JPEG coder says of a frame's coding. Asking it gives the same estimates on every version.

namespace polyframe::magick {

/// Sets the quality, the interlace and the `jpeg:` properties, if the frame is JPEG and the policy allows that coder.
void copy_jpeg_traits(const Job& job, Image* image, const File& file, std::size_t frame);
/// 0 if there is no estimate.
[[nodiscard]] std::size_t estimated_quality(const File& file, std::size_t frame);

} // namespace polyframe::magick
