#pragma once

#include "codecs/raw/raw.h"

namespace polyframe {

/// The camera's own renderings of a raw picture.
struct Previews {
  struct Preview {
    RasterPtr pixels;
    int orientation = 1;
  };
  std::vector<Preview> largest_first;
  Rect area; ///< The part of the picture that they should show.
  int picture_orientation = 1;
};

struct Development {
  RawOptions options;
  Rect window;       ///< The part of the picture to show.
  Previews previews; ///< For `Look::camera`, which is `neutral` without them.
};

/// RGB pixels. At a quarter of the size and below they are made without interpolation.
[[nodiscard]] RasterPtr developed_raster(const RawImage& raw, const Development& development);

} // namespace polyframe
