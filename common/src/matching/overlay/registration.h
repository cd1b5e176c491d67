#pragma once

#include "polyframe/affine.h"
#include "raster/raster.h"

namespace polyframe {

/// Takes a position in `before` to where the same detail lies in `after`. Unset if `after` is not shown to be made
/// from `before`. Both are 8-bit. Resizes, flips, quarter turns and crops at whole pixels come out exact.
[[nodiscard]] std::optional<Affine> register_pictures(const Raster& before, const Raster& after, const Job& job);

} // namespace polyframe
