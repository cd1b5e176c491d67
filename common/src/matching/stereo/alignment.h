#pragma once

#include "matching/stereo/stereo_points.h"
#include "raster/homography.h"

namespace polyframe {

/// How the right view lies against the left, about the middle of upright pictures.
struct Misalignment {
  double shift = 0;      ///< Pixels by which the left view's content lies lower.
  double roll = 0;       ///< Radians by which the right view's content is turned clockwise.
  double zoom = 0;       ///< The logarithm of how much larger it is.
  double keystone_x = 0; ///< The share by which it is larger at the right edge than in the middle.
  double keystone_y = 0; ///< The same at the bottom edge.
  double tilt = 0;       ///< Radians by which the line between the lenses slopes down to the right, in both views.
  bool operator==(const Misalignment&) const = default;
};

struct VerticalError {
  double median = 0;
  double high = 0; ///< The 95th percentile.
};

struct Alignment {
  Misalignment corrected; ///< All 0 for a pair that is aligned already.
  /// From the aligned left and right views to the given ones.
  std::array<Homography, 2> to_given;
  std::size_t points = 0;
  VerticalError before, after;
};

enum class Correct { both, right_only };

/// Puts each point on one row in both views of `size`. Only the rows count, since a fit to the columns would take
/// depth for an error. Unset if the points do not tell.
[[nodiscard]] std::optional<Alignment> fit_alignment(std::span<const StereoPoint> points, Size size, Correct correct);

} // namespace polyframe
