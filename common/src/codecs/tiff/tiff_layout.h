#pragma once

#include "io/sources.h"
#include "raster/raster.h"

namespace polyframe {

namespace photometric {
constexpr std::uint32_t white_is_zero = 0, black_is_zero = 1, rgb = 2, ycbcr = 6, cfa = 32803, linear_raw = 34892;
} // namespace photometric

namespace compression {
constexpr std::uint32_t none = 1, old_jpeg = 6, jpeg = 7, jbig = 34661;
} // namespace compression

/// How an IFD says its pixels are stored.
struct TiffLayout {
  SourcePtr file;
  std::uint64_t ifd_offset = 0;
  Size size;
  std::uint32_t samples = 1;
  std::uint32_t bits = 8;
  std::uint32_t photometric = photometric::black_is_zero;
  std::uint32_t compression = compression::none;
  bool planar = false;
  bool tiled = false;
  bool unsigned_samples = true;
  Size subsampling{1, 1};
  Size block; ///< A strip or a tile.

  [[nodiscard]] PixelFormat format() const {
    return {photometric == photometric::rgb || photometric == photometric::ycbcr ? 3 : 1,
            bits > 8 || photometric == photometric::cfa ? 16 : 8};
  }
};

/// Why libtiff cannot give us these pixels; empty if it can.
[[nodiscard]] std::string why_undecodable(const TiffLayout& layout);

/// Samples are scaled to 8 or 16 bits, except those of a colour filter array.
[[nodiscard]] RasterPtr tiff_raster(TiffLayout layout, const Limits& limits);

} // namespace polyframe
