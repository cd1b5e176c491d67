#pragma once

#include "raster/homography.h"
#include "raster/raster.h"

namespace polyframe {

/// The largest scale of decoding whose pixels are at most `pixel` wide, in those of the full size.
[[nodiscard]] constexpr int scale_within(double pixel) {
  int scale = 8;
  while (scale > 1 && scale > pixel)
    scale /= 2;
  return scale;
}

/// `source` under `geometry`, with a triangle filter, in its own format. Its edges repeat.
[[nodiscard]] Pixels resample(const PixelBuffer& source, const Homography& geometry, Size size, const Job& job);
/// All of it at another size, on this thread.
[[nodiscard]] Pixels resample(const PixelBuffer& source, Size size);

} // namespace polyframe
