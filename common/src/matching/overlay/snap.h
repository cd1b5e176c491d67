#pragma once

#include "matching/overlay/overlay.h"

namespace polyframe {

/// The simplest map from `before` to `after` that the evidence allows: along each axis the whole picture, or else
/// a crop at whole pixels; failing that, one that at least does not turn.
[[nodiscard]] Affine simplest_map(const FittedOverlay& fitted, Size before, Size after);

} // namespace polyframe
