#pragma once

#include <span>

#include "codecs/raw/computed_raster.h"
#include "develop/preview_overlay.h"
#include "develop/tone_curve.h"

namespace polyframe {

/// One colour transform for a whole picture. The least gain is 1 and each row of the matrix sums to 1, so that grey
/// stays grey and what the sensor clipped is white.
struct CameraLook {
  ColourMix mix;
  ToneCurve curve;
};

struct FittedLook {
  CameraLook look;
  double distance = 0; ///< From the preview: about the mean CIE76 distance.
};

/// The look that best turns the pairs' linear raw values into their sRGB ones. Where they do not decide, as in a grey
/// or dark scene, it stays near `expected` and the sRGB curve.
[[nodiscard]] FittedLook fit_look(std::span<const ColourPair> pairs, const ColourMix& expected);

} // namespace polyframe
