#pragma once

#include <vector>

#include "polyframe/affine.h"

namespace polyframe {

constexpr int brightness_scale = 16;

/// Of an RGB pixel or a sum of some, times `brightness_scale`.
template <class Value>
[[nodiscard]] constexpr int brightness_of(const Value* rgb) {
  return 4 * rgb[0] + 10 * rgb[1] + 2 * rgb[2];
}

/// Evenly spaced samples of a picture, along its own axes.
struct Grid {
  Size size;
  Position corner;     ///< Where the first sample's cell begins.
  Position step{1, 1}; ///< In the picture's pixels.

  /// As many cells as fit into `picture`, and at least one.
  [[nodiscard]] static Grid over(Size picture, Position step);
  [[nodiscard]] Affine to_picture() const { return {step.x, 0, corner.x, 0, step.y, corner.y}; }
};

/// The brightness of a picture, or of a part of it, from 0 to 255.
struct Plane {
  Grid grid;
  std::vector<float> values;

  explicit Plane(const Grid& cells) : grid(cells), values(cells.size.area()) {}

  [[nodiscard]] Size size() const { return grid.size; }
  [[nodiscard]] float* row(int y) { return &values[std::int64_t{y} * grid.size.width]; }
  [[nodiscard]] const float* row(int y) const { return &values[std::int64_t{y} * grid.size.width]; }

  /// Fills `side` rows of `side` values, interpolated where `to_plane` takes their centres. Edges repeat.
  void read_square(const Affine& to_plane, int side, float* out) const;
  [[nodiscard]] Plane halved() const;
  [[nodiscard]] Plane blurred(double sigma) const;
  /// On another grid, and blurred to a sigma of one of its cells, so that planes of any origin can be compared.
  [[nodiscard]] Plane resampled(const Grid& onto) const;
};

} // namespace polyframe
