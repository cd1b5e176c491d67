#pragma once

#include "edits/planning.h"

// The third step: a map never shows more of the scene than its picture does.

namespace polyframe {

/// The size of a map whose picture goes from `before` to `after`: at its old proportion to that.
[[nodiscard]] Size redrawn_size(Size map, Size before, Size after, const Affine& geometry);

/// Makes each map fit its traced picture, or leaves it out.
void plan_maps(Family& family, Planning& planning);

/// A box drawn over a face must not be undone from the same file. One notice names all, if there are any.
void note_hidden_copies(const Part& part, std::vector<std::string> names, Planning& planning);

} // namespace polyframe
