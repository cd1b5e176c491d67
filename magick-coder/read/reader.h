#pragma once

#include "host.h"

namespace polyframe::magick {

/// The list that the host expects of a decoder. Frames that the user did not select get no pixels.
[[nodiscard]] ImageListPtr read_images(const Job& job);

} // namespace polyframe::magick
