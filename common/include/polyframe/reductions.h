#pragma once

#include <vector>

#include "polyframe/file.h"

namespace polyframe {

/// A cheap way to a smaller copy of a frame: what to decode, and at which scale.
struct Reduction {
  File file;
  std::size_t frame = 0;
  int scale = 1;
};

enum class ReductionSet {
  none,
  decoded, ///< At 1/2, 1/4 and 1/8, while the longer side keeps 128 pixels.
  all,     ///< Then a level for each stored preview or thumbnail that is smaller still.
};

/// Largest first, and in the frame's pixel format. Each agrees with the frame: a thumbnail may be older than an edit,
/// so its first decode compares the two, and gives the frame at the thumbnail's size if they differ.
[[nodiscard]] std::vector<Reduction> reductions_of(const File& file, std::size_t frame, ReductionSet set);

/// Whether `small` can be all of `large`, reduced: false for a thumbnail with black bars.
[[nodiscard]] bool can_be_reduction(Size small, Size large);

} // namespace polyframe
