#pragma once

#include "formats/reading.h"

namespace polyframe::carried {

/// Adds the raw values that DJI's and FLIR's thermal cameras keep in a picture's segments, and FLIR's visible photo.
void add_thermal_images(Reading& reading, Document& document, std::size_t picture);

} // namespace polyframe::carried
