#pragma once

#include "develop/look_fit.h"
#include "develop/raw_development.h"

namespace polyframe {

/// The look of the first of `previews` that can be read and shows the picture. Where `data.is_rgb()`, it starts
/// from the sensor's own colours with no balance, and otherwise from LibRaw's sRGB.
[[nodiscard]] std::optional<CameraLook> find_camera_look(const RawImage& raw, RawData& data, const Previews& previews,
                                                         const Job& job);

} // namespace polyframe
