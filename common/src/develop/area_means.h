#pragma once

#include <array>
#include <vector>

#include "polyframe/affine.h"

namespace polyframe {

using Rgb = std::array<float, 3>;

/// A small picture that gives the mean colour of any box at once, with corners between pixels too.
class AreaMeans {
public:
  /// `pixels` are row by row.
  AreaMeans(Size size, const std::vector<Rgb>& pixels);

  [[nodiscard]] Size size() const { return size_; }

  /// One channel's means in a grid of `cells`, row by row. `placing` scales and shifts the grid onto the picture.
  /// A cell that is not all within the picture is not a number.
  [[nodiscard]] std::vector<float> grid(Size cells, const Affine& placing, std::size_t channel) const;

private:
  Size size_;
  std::array<std::vector<double>, 3> sums_; ///< Of all that lies above and left of each pixel's corner.
};

} // namespace polyframe
