#pragma once

#include "codecs/jpeg/jpeg_stream.h"
#include "raster/raster.h"

namespace polyframe {

/// Pixels equal to djpeg's, on any number of threads.
[[nodiscard]] RasterPtr jpeg_raster(std::shared_ptr<const JpegStream> stream, const Limits& limits);

} // namespace polyframe
