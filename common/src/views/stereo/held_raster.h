#pragma once

#include "raster/raster.h"

namespace polyframe {

/// The same pixels as `picture`, decoded once at full size and kept. Reduced sizes still come from `picture`.
/// Gives `picture` itself if it is damaged, so that each read warns of the part that it meets.
[[nodiscard]] RasterPtr held_raster(const RasterPtr& picture, const Job& job);

/// A reduced copy of a picture, in memory.
struct Sketch {
  RasterPtr raster;
  Point lead; ///< By how many of the picture's pixels it starts before the picture.
};

/// At 1/`scale`. `corner` is where the picture lies in its JPEG image.
[[nodiscard]] Sketch sketch_of(const RasterPtr& picture, Point corner, int scale, const Job& job);

} // namespace polyframe
