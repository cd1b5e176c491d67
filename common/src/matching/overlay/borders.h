#pragma once

#include "matching/overlay/sampled_pair.h"
#include "matching/overlay/verify.h"

namespace polyframe {

/// Takes off each side the lines of one colour that lie over the original, as after a crop and then a border.
/// Colours that differ by up to `tolerance` are the same.
[[nodiscard]] ShownPart within_borders(const SampledPair& pair, const PixelBuffer& after, Size before,
                                       double tolerance);

/// Marks where what hides part of the picture goes on over its border. Returns how many cells of the border hold more
/// than a plain colour or the original's repeated edge.
[[nodiscard]] int judge_surround(const SampledPair& pair, Cells<Cell>& cells, double tolerance);

} // namespace polyframe
