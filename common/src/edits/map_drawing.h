#pragma once

#include "matching/overlay/verify.h"

namespace polyframe {

/// A map as the user has left its layer.
struct MapPaint {
  SharedPixels given;
  Homography geometry; ///< From the stored map to `given`.
  Cells<Cell> cells;   ///< Of `given`: those that fail are painted. Empty if all of it is.
};

/// The stored map as it belongs to a verified picture.
struct MapDrawing {
  SharedPixels stored;
  Size before; ///< Of the picture.
  Size after;
  Verification picture;
  Size size;
  std::array<double, 3> under_border; ///< From 0 to 1.
  std::optional<MapPaint> paint;

  [[nodiscard]] Pixels draw(const Job& job) const;
};

} // namespace polyframe
