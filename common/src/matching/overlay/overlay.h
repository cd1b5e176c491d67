#pragma once

#include "matching/pyramid.h"

namespace polyframe {

/// One picture laid over the one that it may be made from.
struct Overlay {
  Affine to_before; ///< From a position in `after`.
  bool negative = false;
};

/// An overlay that the pixels bear out.
struct ProvenOverlay {
  Overlay overlay;
  std::array<Position, 2> shared; ///< The corners of the box in `after` that shows `before`.
  double uncertainty = 0;         ///< The standard error at those corners, in pixels of the coarser picture.
  double difference = 0;          ///< 1 less the patches' median correlation.
};

/// The size of a pixel of the coarser picture, in `after`'s pixels along each of its axes.
[[nodiscard]] Position coarser_pixel(const Affine& to_before);

/// How alike the pictures are at a glance, up to 1. Below 0, `after` is more like a negative.
[[nodiscard]] double glance_at(Pyramid& before, Pyramid& after, const Affine& to_before);

/// Moves a guess that is right within a twentieth of the picture to where the details fit, from coarse to fine.
/// Unset if too few of them do, or if they leave the place open.
[[nodiscard]] std::optional<ProvenOverlay> prove_overlay(Pyramid& before, Pyramid& after, const Overlay& guess);

} // namespace polyframe
