#pragma once

#include "host.h"
#include "polyframe/write.h"

// All of a frame but its pixels, to an image and back.

namespace polyframe::magick {

/// Makes `image` the frame `index` at 1/`scale`, with its properties and profiles. Unless the host only pings,
/// this also claims its pixel cache, within the host's limits.
void describe_image(const Job& job, Image* image, const File& file, std::size_t index, int scale,
                    const Metadata& metadata);

/// Sets all but `frame.pixels`, `read_rows` and `quality`.
[[nodiscard]] FrameToWrite describe_frame(const Job& job, const Image* image, const std::optional<Origin>& origin);

} // namespace polyframe::magick
