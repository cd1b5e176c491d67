#pragma once

#include <string>

#include "procedures.h"

namespace polyframe::gimp {

/// Loads a file with `settings` in a script, and otherwise with the user's choices.
/// `tags` receives the image's Exif, XMP and IPTC.
[[nodiscard]] Image load(const Procedure& procedure, GimpRunMode mode, const std::string& path,
                         const std::string& settings, GimpMetadata* tags);

/// A preview for the Open dialog, and what it says about the whole file.
struct Thumbnail {
  Image image = no_image;
  Size full_size;
  GimpImageType type = GIMP_RGB_IMAGE;
  int layer_count = 0;
};

[[nodiscard]] Thumbnail load_thumbnail(const Procedure& procedure, const std::string& path, int side);

} // namespace polyframe::gimp
