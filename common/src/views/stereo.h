#pragma once

#include "formats/reading.h"

namespace polyframe {

/// The side-by-side, cross-eyed, over-under or anaglyph view of a document with two or more pictures.
[[nodiscard]] Image stereo_view(const Document& document, Format format, Reading& reading);

} // namespace polyframe
