#pragma once

#include "matching/overlay/cells.h"
#include "matching/pyramid.h"

namespace polyframe {

/// What a picture shows of its original, within any border. A crop is upright in one of the two.
struct ShownPart {
  Box in_before;
  Box in_after;
};

enum class Cell : std::uint8_t {
  verified,
  failed, ///< Painted, pasted over, blurred or bent.
  border, ///< Also anything else beyond the original.
  spill,  ///< Of the border, under what hides a failed cell.
};

/// How far a picture is its original under a geometry.
struct Verification {
  Homography geometry; ///< From a position in the original.
  ShownPart shown;
  Cells<Cell> cells;
  double unexplained = 0; ///< The share of the picture that is neither verified nor a plain border.
  double softness = 0;    ///< The blur of the whole picture, as a sigma in its pixels; 0 if it is slight.
  double error = 0;       ///< What the fit of tone and colour leaves, in levels on average.
};

/// Lays `before` under `after`, fits tone and colour, and asks of each cell whether it still shows the same. Unset if
/// less than half does. `after` has 8 bits.
[[nodiscard]] std::optional<Verification> verify(const Pyramid& before, const PixelBuffer& after,
                                                 const Homography& geometry);

/// The reduction at which `verify` reads an original, unless it is cropped closely.
[[nodiscard]] int verifying_scale(Size before);

} // namespace polyframe
