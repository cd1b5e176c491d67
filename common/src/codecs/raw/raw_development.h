#pragma once

#include "codecs/raw/raw.h"

namespace polyframe {

/// Linear pixels in memory that `owner` keeps.
struct LinearImage {
  const std::uint16_t* samples = nullptr;
  std::ptrdiff_t pixel_step = 1; ///< In samples.
  std::ptrdiff_t row_step = 0;
  int channels = 1;
  std::vector<std::uint16_t> tone_curve; ///< Empty leaves the values as they are.
  std::shared_ptr<const void> owner;
};

/// Counts of linear values, without their low three bits.
using Histogram = std::span<const int, 0x2000>;

/// The sRGB curve, with white where 1% of the pixels clip: the brightness that dcraw and LibRaw give.
[[nodiscard]] std::vector<std::uint16_t> srgb_curve(std::span<const Histogram> channels, std::int64_t pixel_count);

/// A raster that must be computed whole. The result is kept from a read of a part until the last pixel is read.
[[nodiscard]] RasterPtr computed_raster(Size size, int channels, std::function<LinearImage(const Job&)> compute);

/// Interpolates any pattern of filters. Softer than LibRaw, which takes only the Bayer patterns.
[[nodiscard]] LinearImage develop_any_pattern(const Sensor& sensor, const Job& job);

} // namespace polyframe
