#pragma once

#include "formats/ciff/ciff_properties.h"
#include "formats/reading.h"

namespace polyframe::ciff {

/// The thumbnail in a JFXX segment.
[[nodiscard]] Image jfxx_thumbnail(Reading& reading, const Segment& segment);
/// The THM file beside the opened one, or null. Names stored in the file are never used.
[[nodiscard]] SourcePtr open_thm(const Source& file);

/// Throws if a THM file's Exif names another camera or another time. Cameras use their file names again.
void require_same_shot(const Bytes& thm_exif, const Properties& properties);

} // namespace polyframe::ciff
