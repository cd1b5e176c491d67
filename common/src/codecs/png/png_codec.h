#pragma once

#include "io/png_signature.h"
#include "polyframe/limits.h"
#include "raster/raster.h"

// Phones store depth maps as PNG.

namespace polyframe {

/// Grey or RGB, without alpha, and with the values as stored. Throws if the header is damaged or over a limit.
[[nodiscard]] RasterPtr png_raster(SourcePtr source, const Limits& limits);

struct PngChunk {
  std::string_view name;
  Bytes data;
};

/// `chunks` come before the pixels.
[[nodiscard]] Bytes encode_png(const PixelBuffer& pixels, std::span<const PngChunk> chunks = {});

} // namespace polyframe
