#pragma once

#include <vector>

#include "compat/gimp.h"

namespace polyframe::gimp {

/// The image's pictures, from the top down. Throws unless there are two or more.
[[nodiscard]] std::vector<Layer> eyes_of(Image image);

/// Reverses the order of the pictures. The image must not be shown as an anaglyph.
void swap_eyes(Image image);

/// The part of the canvas that all pictures cover. Throws if there is none.
[[nodiscard]] Rect seen_by_all(Image image);

} // namespace polyframe::gimp
