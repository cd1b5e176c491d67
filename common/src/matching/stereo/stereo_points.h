#pragma once

#include "polyframe/affine.h"
#include "raster/raster.h"

namespace polyframe {

/// One point of the scene in two views.
struct StereoPoint {
  Position left, right;
  double weight = 1; ///< Lower where its place is less sure.
};

enum class Points {
  any,   ///< Enough to tell that there are some, which is quicker.
  exact, ///< Enough to align by.
};

/// Points that two 8-bit views of one size share, to a fraction of a pixel. Few are wrong, and views that have
/// too little in common give none. The views' baseline runs along the columns if `sideways`.
[[nodiscard]] std::vector<StereoPoint> find_stereo_points(const Raster& left, const Raster& right, bool sideways,
                                                          Points wanted, const Job& job);

} // namespace polyframe
