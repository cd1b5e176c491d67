#pragma once

#include "raster/homography.h"
#include "raster/raster.h"

namespace polyframe {

/// An 8-bit raster of `size` that shows what `to_source` points at, through a Lanczos filter. The map may turn a
/// little, and stretch or squeeze by up to two. A shift by whole pixels is only a crop.
[[nodiscard]] RasterPtr warped_raster(RasterPtr source, const Homography& to_source, Size size);

} // namespace polyframe
