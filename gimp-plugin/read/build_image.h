#pragma once

#include <string>

#include "compat/gimp.h"
#include "polyframe/defaults.h"

namespace polyframe::gimp {

/// A new image with a layer for each readable frame, not yet turned upright and with its history off. `path` is empty
/// if no file is behind the frames. `tags` receives the image's Exif, XMP and IPTC.
[[nodiscard]] Image build_image(const Opened& opened, const std::string& path, GimpMetadata* tags, bool interactive);

} // namespace polyframe::gimp
