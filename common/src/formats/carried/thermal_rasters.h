#pragma once

#include "io/byte_view.h"
#include "io/sources.h"
#include "raster/raster.h"

namespace polyframe::carried {

/// 16-bit values, row by row. Throws if `data` has too few.
[[nodiscard]] RasterPtr plain_values_raster(SourcePtr data, Size size, ByteOrder order);
/// Most FLIR cameras swap the bytes of a PNG's values, and no field says which. The smoother reading is the true one.
[[nodiscard]] RasterPtr smoother_order_raster(RasterPtr png);
/// FLIR's visible photo has Y, Cb and Cr in a PNG's channels.
[[nodiscard]] RasterPtr from_ycbcr_raster(RasterPtr png);

} // namespace polyframe::carried
