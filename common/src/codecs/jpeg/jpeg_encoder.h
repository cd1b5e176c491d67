#pragma once

#include "raster/raster.h"

namespace polyframe {

/// Baseline JPEG of 8-bit pixels, with the standard Huffman tables that Exif asks for and no APP segment.
[[nodiscard]] Bytes encode_jpeg(const PixelBuffer& pixels, int quality, Sampling sampling,
                                Progress* progress = nullptr);

} // namespace polyframe
