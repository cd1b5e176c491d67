#pragma once

#include "options.h"

namespace polyframe::magick {

/// From our defines, the settings of the host's JPEG writer, and the site's defaults.
[[nodiscard]] WriteOptions write_options(const Job& job, const Image* images, std::span<const FrameToWrite> frames);
/// The quality that was set on this image alone, if any.
[[nodiscard]] std::optional<int> own_quality(const Job& job, const Image* image, std::span<const Origin> origins);

} // namespace polyframe::magick
