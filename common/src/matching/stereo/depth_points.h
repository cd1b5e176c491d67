#pragma once

#include "matching/stereo/stereo_points.h"

namespace polyframe {

/// Points all over two 8-bit views of one size, up to their edges, that can be trusted for the scene's depth.
/// `known` are some that the views share, and tell how their rows lie against each other.
[[nodiscard]] std::vector<StereoPoint> find_depth_points(const Raster& left, const Raster& right,
                                                         std::span<const StereoPoint> known, bool sideways,
                                                         Points wanted, const Job& job);

} // namespace polyframe
