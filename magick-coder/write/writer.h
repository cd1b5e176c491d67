#pragma once

#include "host.h"

namespace polyframe::magick {

/// Writes `images` and those after it, or under `+adjoin` that one alone. The output is not touched before the
/// whole file has been built.
void write_images(const Job& job, Image* images);

} // namespace polyframe::magick
