#pragma once

#include <string>

#include "procedures.h"
#include "read/choices.h"

namespace polyframe::gimp {

/// Loads a file with the call's settings in a script, and otherwise with the user's choices.
/// `tags` receives the image's Exif, XMP and IPTC.
[[nodiscard]] Image load(const Procedure& procedure, const Call& call, const std::string& path, GimpMetadata* tags);

/// Opens the file that an image came from as a new image. That has no name, so File > Overwrite cannot hand it to
/// GIMP's JPEG exporter, which would drop all frames but one.
[[nodiscard]] Image reopen_whole(const Call& call);

/// A new image without a name. It gets a window unless a script calls.
[[nodiscard]] Image untitled_image(const Call& call, const Opened& opened, const std::string& path);

/// Those of a script; the dialogs offer none.
void warn_of_idle_settings(const Call& call, const Opened& opened, const std::string& path);

/// The remembered options that apply, after a dialog if the call is attended.
[[nodiscard]] Settings users_settings(const Call& call, const Input& input, Purpose purpose, const std::string& title);

/// A preview for the Open dialog, and what it says about the whole file.
struct Thumbnail {
  Image image = no_image;
  Size full_size;
  GimpImageType type = GIMP_RGB_IMAGE;
  int layer_count = 0;
};

[[nodiscard]] Thumbnail load_thumbnail(const Procedure& procedure, const std::string& path, int side);

} // namespace polyframe::gimp
