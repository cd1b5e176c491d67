#pragma once

#include "codecs/raw/raw_data.h"

namespace polyframe {

/// Colour arithmetic on linear pixels: each channel is amplified and clipped, and then they are mixed.
struct ColourMix {
  std::array<float, 3> gains{1, 1, 1};
  ColourMatrix matrix{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
};

/// Pixels, and the last steps that they take as they are read.
struct Computed {
  LinearImage image;
  std::vector<std::uint16_t> tone_curve; ///< For every 16-bit value. Empty for sensor values, which stay as they are.
  std::optional<ColourMix> mix;
};

/// The `window` of an image that must be computed whole. The result is kept from a read of a part until the last
/// pixel is read.
[[nodiscard]] RasterPtr computed_raster(const Rect& window, PixelFormat format,
                                        std::function<Computed(const Job&)> compute);

} // namespace polyframe
