#pragma once

#include "edits/map_drawing.h"
#include "edits/planning.h"

// What has been done to the host's copy of a map, beyond the edit of its picture.

namespace polyframe {

/// Whether `given` is a part of `stored` and nothing else, as after `-trim`.
[[nodiscard]] bool is_cut_from(const PixelBuffer& stored, const PixelBuffer& given);

/// Whether it is proven to show more than the stored map under the edit of its verified picture.
[[nodiscard]] bool shows_own_work(const SharedPixels& stored, const Part& map, const Part& picture, Planning& planning);

/// For a map that is a layer of its own. Unset if it cannot be placed.
[[nodiscard]] std::optional<MapPaint> find_paint(const SharedPixels& stored, const Part& map, const Part& picture,
                                                 Planning& planning);

} // namespace polyframe
