#pragma once

#include "polyframe/write.h"

namespace polyframe {

/// Lossless formats that every program reads, and that Polyframe only writes.
enum class PlainFormat { png, tiff };

/// As `encode`, with all the bits of each picture and with its Exif, XMP, IPTC data and profile. TIFF has a page for
/// each picture; PNG takes one, and no floats. Maps are left out with a notice, unless there is no picture.
[[nodiscard]] Encoded encode(PlainFormat format, std::span<const FrameToWrite> frames, const WriteOptions& options = {},
                             const Control& control = {});

} // namespace polyframe
