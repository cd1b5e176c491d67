#pragma once

#include "read/raster.h"

namespace polyframe::driver {

/// An overview of the size of a stored thumbnail, which has Byte samples. A thumbnail may be older than an edit, or
/// rendered in another way, so the first read compares it with `picture`, and reduces that instead if they differ.
[[nodiscard]] std::unique_ptr<GDALDataset> make_thumbnail_level(const Selection& thumbnail, const Selection& picture);

} // namespace polyframe::driver
