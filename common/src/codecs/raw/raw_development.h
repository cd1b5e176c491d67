#pragma once

#include "codecs/raw/raw.h"

namespace polyframe {

struct Development {
  RawOptions options;
  Rect window; ///< The part of the picture to show.
};

/// RGB pixels. At a quarter of the size and below they are made without interpolation.
[[nodiscard]] RasterPtr developed_raster(const RawImage& raw, const Development& development);

} // namespace polyframe
