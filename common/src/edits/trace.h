#pragma once

#include "edits/planning.h"

namespace polyframe {

/// The `read_rows` of `copy_frame`. While a frame still has it, no decoding is needed to show that it is untouched.
struct CopiedRows {
  Origin origin;
  unsigned threads = 0;

  void operator()(int first_row, int row_count, std::uint8_t* into) const;
};

/// Finds out whether the frame is one of its origins, pixel for pixel, and takes that one's coded data if it can stay.
void trace_sameness(Part& part, Planning& planning);

/// Then, for a picture that has changed, finds its geometry: as the host gives it, or from the pixels if `measure`.
void trace_geometry(Part& picture, bool measure, Planning& planning);

/// Both of these for two related pictures, which are measured side by side.
void trace_pair(Part& left, Part& right, Planning& planning);

/// Whether `geometry` puts all of a frame onto all of the new one, give or take `tolerance` pixels.
[[nodiscard]] bool is_resize(const Affine& geometry, Size from, Size to, double tolerance = 0.5);

/// To within the rounding of a resize.
[[nodiscard]] bool has_same_shape(Size a, Size b);

} // namespace polyframe
