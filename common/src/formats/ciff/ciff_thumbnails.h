#pragma once

#include "formats/reading.h"

namespace polyframe::ciff {

/// The thumbnail in a JFXX segment.
[[nodiscard]] Image jfxx_thumbnail(Reading& reading, const Segment& segment);
/// The THM file beside the opened one, or null. Names stored in the file are never used.
[[nodiscard]] SourcePtr open_thm(const Source& file);

} // namespace polyframe::ciff
