#pragma once

#include "polyframe/affine.h"
#include "raster/raster.h"

namespace polyframe {

/// What a host has done to a map while its picture changed.
struct MapWork {
  std::optional<Affine> geometry; ///< From the stored map to the given one, if that is still to be seen in it.
  bool painted = false;           ///< It shows more than that geometry and a change of tone.
};

struct PictureChange {
  Size before;
  Size after;
  Affine geometry;
  bool is_measured = true; ///< False where it is only taken for a resize.
};

[[nodiscard]] MapWork find_map_work(const PixelBuffer& stored, const PixelBuffer& given, const PictureChange& picture,
                                    const Job& job);

} // namespace polyframe
