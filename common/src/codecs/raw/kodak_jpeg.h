#pragma once

#include "codecs/raw/raw.h"

namespace polyframe {

/// The sensor values of a compressed Kodak DC120 file, on the scale of an uncompressed one.
/// LibRaw's own decoder misreads the JPEG stream's components.
[[nodiscard]] Sensor kodak_jpeg_sensor(SourcePtr file, Extent data, Size size);

} // namespace polyframe
