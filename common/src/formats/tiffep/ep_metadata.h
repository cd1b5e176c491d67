#pragma once

#include "formats/reading.h"

namespace polyframe::ep {

/// The IFDs whose tags describe a frame, nearest first.
struct TagSources {
  std::vector<Ifd> shot; ///< Its own, the head of its shot, and the shot's main image.
  Ifd file;              ///< IFD 0.
};

/// Sets the image's properties, orientation, resolution and metadata.
void describe_tags(Reading& reading, const TagSources& sources, Image& image);

} // namespace polyframe::ep
