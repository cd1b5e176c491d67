#pragma once

#include "read/raster.h"

namespace polyframe::driver {

/// Whether `small` can be all of `large`, reduced: false for a thumbnail with black bars.
[[nodiscard]] bool has_same_shape(Size small, Size large);

/// Reduced decodes and then, if `with_stored`, the thumbnails that are smaller still. Largest first.
[[nodiscard]] std::vector<std::unique_ptr<Raster>> make_overviews(const Raster& base, bool with_stored);

} // namespace polyframe::driver
