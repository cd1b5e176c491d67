#pragma once

#include "polyframe/affine.h"
#include "raster/resample.h"

namespace polyframe {

/// `source` under `geometry`, with a triangle filter, in its own format. What it does not cover gets `outside`, from
/// 0 to 1 for each channel.
[[nodiscard]] Pixels transformed(const PixelBuffer& source, const Affine& geometry, Size size,
                                 const std::array<double, 3>& outside, const Job& job);

/// The same pixels in another format. Grey is taken from red.
[[nodiscard]] Pixels converted(const PixelBuffer& source, PixelFormat format);

[[nodiscard]] RasterPtr buffer_raster(std::shared_ptr<const PixelBuffer> pixels);

[[nodiscard]] constexpr bool covers(Size size, Position at, double margin = 0) {
  return at.x >= margin && at.y >= margin && at.x <= size.width - margin && at.y <= size.height - margin;
}

} // namespace polyframe
