#pragma once

#include "compat/gimp.h"
#include "polyframe/affine.h"

namespace polyframe::gimp {

/// The Exif orientation that GIMP has not applied to the image: 1, unless a GIMP 3 script loaded it.
[[nodiscard]] int pending_orientation(Image image);

/// Turns a layer that looks right under the Exif orientation `from` so that it looks right under `to`.
/// Its top left corner stays in place. The image must have no selection.
void reorient(Layer layer, int from, int to);

} // namespace polyframe::gimp
