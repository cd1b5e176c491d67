#pragma once

#include "polyframe/source.h"

namespace polyframe {

/// Overwrites each JPEG and PNG image with zeros. Returns whether there was one.
bool blank_images(Bytes& data);

/// Blanks every image, the thumbnail too, and all else that is large and belongs to no tag. Nothing moves, so maker
/// notes stay valid. Data that cannot be read is removed, which returns false if it could have held a picture.
[[nodiscard]] bool keep_plain_exif(Bytes& exif);

} // namespace polyframe
