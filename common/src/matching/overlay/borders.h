#pragma once

#include "matching/overlay/sampled_pair.h"
#include "matching/overlay/verify.h"

namespace polyframe {

/// Takes off each side the lines of one colour that lie over the original, as after a crop and then a border.
/// Colours that differ by up to `tolerance` are the same.
[[nodiscard]] ShownPart within_borders(const SampledPair& pair, const PixelBuffer& after, Size before,
                                       double tolerance);

/// How many cells of the border hold more than a plain colour or the original's repeated edge.
[[nodiscard]] int count_foreign_cells(const SampledPair& pair, const Cells<Cell>& cells, double tolerance);

/// Finds where what hides part of the picture goes on over its border.
void mark_spills(const SampledPair& pair, Cells<Cell>& cells, double tolerance);

} // namespace polyframe
