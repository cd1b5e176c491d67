#pragma once

#include "read/raster.h"

namespace polyframe::driver {

/// Whether `small` can be all of `large`, reduced: false for a thumbnail with black bars.
[[nodiscard]] bool has_same_shape(Size small, Size large);

/// Reduced decodes and then, if `with_stored`, a level for each thumbnail that is smaller still.
[[nodiscard]] Overviews make_overviews(const Raster& base, bool with_stored);

} // namespace polyframe::driver
