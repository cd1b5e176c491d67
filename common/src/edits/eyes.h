#pragma once

#include "edits/planning.h"

// The fourth step: the order of the eyes, and their screen plane.

namespace polyframe {

/// What becomes of the things that depend on both eyes. All is in the pixels of the given frames, as stored.
struct EyePlan {
  bool exchanged = false;
  double parallax = 0;       ///< As in `Parallax::pixels`.
  bool had_parallax = false; ///< As read.
  /// The views' windows, left first. They differ by the parallax.
  std::optional<std::array<Rect, 2>> crop;

  /// A disparity as read becomes `scale` times that, plus `shift`.
  struct Disparities {
    double scale = 1;
    double shift = 0;
  };
  std::optional<Disparities> disparities;
};

/// For the traced pictures of a stereo file, which it puts in their order from left to right.
[[nodiscard]] EyePlan plan_eyes(std::span<Family> views, Planning& planning);

} // namespace polyframe
