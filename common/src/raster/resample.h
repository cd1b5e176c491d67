#pragma once

#include "raster/homography.h"
#include "raster/raster.h"

namespace polyframe {

/// `source` under `geometry`, with a triangle filter, in its own format. Its edges repeat.
[[nodiscard]] Pixels resample(const PixelBuffer& source, const Homography& geometry, Size size, const Job& job);
/// All of it at another size, on this thread.
[[nodiscard]] Pixels resample(const PixelBuffer& source, Size size);

} // namespace polyframe
