#pragma once

#include "edits/planning.h"

// The second step: proposes geometries for a picture that has changed, and verifies them.

namespace polyframe {

/// For a picture whose maps or place depend on its edit.
void trace_picture(Part& picture, Planning& planning);
/// The same for two related pictures, side by side.
void trace_pair(Part& left, Part& right, Planning& planning);

/// Whether `geometry` puts all of a frame onto all of the new one, give or take `tolerance` pixels.
[[nodiscard]] bool is_resize(const Affine& geometry, Size from, Size to, double tolerance);
/// To within the rounding of a resize.
[[nodiscard]] bool has_same_shape(Size a, Size b);

} // namespace polyframe
