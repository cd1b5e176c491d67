#pragma once

#include "raster/raster.h"

namespace polyframe {

using Pixels = std::unique_ptr<PixelBuffer>;

/// 8-bit pixels at another size, with a triangle filter.
[[nodiscard]] Pixels resample(const PixelBuffer& source, Size size);

} // namespace polyframe
