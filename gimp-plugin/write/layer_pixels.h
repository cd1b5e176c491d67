#pragma once

#include "compat/gimp.h"
#include "polyframe/write.h"

namespace polyframe::gimp {

// All layers here are opaque and have 8 bits.

/// Sets the size, pixel format and `read_rows` of a frame from a layer.
/// A frame that was read as grey into a colour image is grey again, unless colour was painted on it.
void take_pixels(Layer layer, FrameToWrite& into);

/// False also if `stored` is damaged.
[[nodiscard]] bool same_pixels(const FrameToWrite& layer, const FrameToWrite& stored);

} // namespace polyframe::gimp
