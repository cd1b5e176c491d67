#pragma once

#include <array>
#include <optional>

#include "matching/plane.h"

namespace polyframe {

/// The detail in a small square of a plane: what is left without its brightness, slope and contrast, which tone
/// changes alter.
struct Patch {
  static constexpr int side = 12;
  using Values = std::array<float, std::size_t{side} * side>;

  Values detail, slope_x, slope_y;
  double contrast = 0;  ///< The detail's standard deviation in the plane.
  double sharpness = 0; ///< The sum of the squared slopes.
  Position focus;       ///< Where the slopes are, from the centre.

  /// `to_plane` places the square, whose centre is 0,0.
  Patch(const Plane& plane, const Affine& to_plane);

  /// Rounding to 8 bits alone gives a third of this.
  [[nodiscard]] bool has_detail() const { return contrast > 0.25; }
};

/// How far a patch must move in one direction to fit another.
struct Pull {
  Position direction; ///< Of length 1.
  double distance = 0;
  double firmness = 0; ///< Near 0 along an edge.
};

struct Likeness {
  double correlation = 0;
  std::array<Pull, 2> pulls; ///< At right angles, the firmer one first. Good for distances of up to a cell or two.

  /// The distance, counting each direction as far as it can be told.
  [[nodiscard]] double misfit() const;
  /// What the move would add to the correlation.
  [[nodiscard]] double gain() const;
};

/// With `negative`, dark in one is bright in the other.
[[nodiscard]] Likeness compare_patches(const Patch& fixed, const Patch& moving, bool negative = false);

struct FollowedPatch {
  Position at;
  Position error; ///< How far it may be off along each axis.
};

/// Where the detail around `at` lies in `to`, to a fraction of a cell. `guess` places it there within a cell or two.
[[nodiscard]] std::optional<FollowedPatch> follow_patch(const Plane& from, Position at, const Plane& to, Affine guess);

} // namespace polyframe
