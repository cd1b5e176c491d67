#pragma once

#include "raster/raster.h"

namespace polyframe {

/// Replaces the pixels at which the grey mask `unknown` is not 0 by the smoothest surface that meets the others.
/// Nothing of their old values is used. For small pictures of 16 bits.
void fill_smoothly(PixelBuffer& pixels, const PixelBuffer& unknown);

/// Lays `over`, of the same size and format, on `pixels`, as far as the grey `mask` is white.
void blend(PixelBuffer& pixels, const PixelBuffer& over, const PixelBuffer& mask);

} // namespace polyframe
