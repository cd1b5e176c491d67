#pragma once

#include "raster/raster.h"

namespace polyframe {

/// Of two 8-bit rasters of one size.
[[nodiscard]] RasterPtr anaglyph_raster(RasterPtr left, RasterPtr right, Anaglyph method, Glasses glasses);

} // namespace polyframe
