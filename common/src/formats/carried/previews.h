#pragma once

#include "formats/reading.h"

namespace polyframe::carried {

/// Adds the images that lie in the metadata of the document's pictures, except Exif's own thumbnail.
void add_previews(Reading& reading, Document& document);

} // namespace polyframe::carried
