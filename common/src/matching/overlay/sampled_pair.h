#pragma once

#include "raster/homography.h"
#include "raster/raster.h"

namespace polyframe {

/// A picture and its original, as RGB on one grid of samples that covers the picture.
struct SampledPair {
  Pixels seen;
  Pixels expected; ///< Beyond the original, its edges repeat.
  Affine to_after;
  Homography to_before;
  int cell_side = 1; ///< In samples. The grid is a whole number of cells.

  [[nodiscard]] Size cells() const { return seen->size().reduced(cell_side); }
  [[nodiscard]] Rect samples_of(Point cell) const {
    return {cell.x * cell_side, cell.y * cell_side, cell_side, cell_side};
  }
};

using Colour = std::array<int, 3>;

[[nodiscard]] inline Colour colour_at(const PixelBuffer& pixels, Point at) {
  const int channels = pixels.format().channels;
  const std::uint8_t* own = pixels.row(at.y) + at.x * channels;
  return {own[0], own[channels / 3], own[channels - 1]};
}

template <class Value>
[[nodiscard]] Value difference_of(const std::array<Value, 3>& a, const std::array<Value, 3>& b) {
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

} // namespace polyframe
