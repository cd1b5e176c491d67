#pragma once

#include "raster/raster.h"

namespace polyframe {

/// Where the main subject lies in `left`, less where it lies in `right`. Both are 8-bit and of one size.
/// They show the pictures at 1/`scale`, and the result is at full size.
/// The views' baseline runs along the columns if `sideways`. Unset if they have too little in common.
[[nodiscard]] std::optional<Point> measure_disparity(const Raster& left, const Raster& right, int scale, bool sideways,
                                                     const Job& job);

} // namespace polyframe
