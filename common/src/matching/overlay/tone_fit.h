#pragma once

#include "raster/raster.h"

namespace polyframe {

/// Gives `before` the tones and colours of `after`, as far as one rule for the whole picture can. Both are 8-bit RGB of
/// one size. The rule is learnt at the `trusted` pixels alone, so that it cannot explain what was painted elsewhere.
void match_tones(PixelBuffer& before, const PixelBuffer& after, std::span<const Point> trusted, const Job& job);

} // namespace polyframe
