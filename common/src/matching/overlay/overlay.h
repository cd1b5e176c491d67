#pragma once

#include "matching/pyramid.h"

namespace polyframe {

/// One picture laid over the one that it may be made from.
struct Overlay {
  Homography to_before; ///< From a position in `after`.
  bool negative = false;
  bool perspective = false; ///< Else it is affine, and stays so.
};

/// An overlay that the details bear out.
struct FittedOverlay {
  Overlay overlay;
  Box shared;             ///< The box in `after` that shows `before`.
  double uncertainty = 0; ///< The standard error at its corners, in pixels of the coarser picture.
  double difference = 0;  ///< 1 less the patches' median correlation.
};

/// The size of a pixel of the coarser picture, along each axis of `after` and in the pixels at its centre.
[[nodiscard]] Position coarser_pixel(const Homography& to_before, Size after);
/// The box in `after` that holds what it shows of `before`.
[[nodiscard]] Box shared_box(const Homography& to_before, Size before, Size after);

/// How alike the pictures are at a glance, up to 1. Below 0, `after` is more like a negative.
[[nodiscard]] double glance_at(Pyramid& before, Pyramid& after, const Homography& to_before);

/// Moves a guess that is right within a twentieth of the picture to where the details fit, from coarse to fine.
/// Unset if too few of them do, or if they leave the place open.
[[nodiscard]] std::optional<FittedOverlay> fit_overlay(Pyramid& before, Pyramid& after, const Overlay& guess);

} // namespace polyframe
