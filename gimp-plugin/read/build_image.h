#pragma once

#include <string>

#include "compat/gimp.h"
#include "polyframe/file.h"

namespace polyframe::gimp {

/// A new image with a layer for each readable frame. `tags` receives the image's Exif, XMP and IPTC.
[[nodiscard]] Image build_image(const File& file, const std::string& path, GimpMetadata* tags, bool interactive);

} // namespace polyframe::gimp
