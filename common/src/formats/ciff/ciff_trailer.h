#pragma once

#include <optional>

#include "io/sources.h"

namespace polyframe::ciff {

/// The XMP packet in the trailer that Canon's software appends to a CRW, which is where ExifTool puts one.
[[nodiscard]] std::optional<Extent> find_trailer_xmp(const Source& file);

/// All of that trailer.
[[nodiscard]] std::optional<Extent> find_trailer(const Source& file);

} // namespace polyframe::ciff
