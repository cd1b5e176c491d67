#pragma once

#include "containers/exif.h"
#include "formats/ciff/ciff_properties.h"

namespace polyframe::ciff {

/// The date, camera, lens and exposure as Exif tags.
[[nodiscard]] ExifDraft draft_exif(const HeapFile& heap, const Properties& properties);

} // namespace polyframe::ciff
