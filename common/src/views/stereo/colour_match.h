#pragma once

#include "raster/raster.h"

namespace polyframe {

/// For red, green and blue, or for grey in the first, the level that replaces each level.
using ToneCurves = std::array<std::array<std::uint8_t, 256>, 3>;

/// The curves that give `view` the tones of `model`. Both are 8-bit and show about the same part of the scene.
/// Unset if they have the same tones already.
[[nodiscard]] std::optional<ToneCurves> match_tones(const Raster& model, const Raster& view, const Job& job);

[[nodiscard]] RasterPtr toned_raster(RasterPtr source, const ToneCurves& curves);

} // namespace polyframe
