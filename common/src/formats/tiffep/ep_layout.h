#pragma once

#include "codecs/raw/raw.h"
#include "codecs/tiff/tiff_layout.h"
#include "containers/ifd.h"

namespace polyframe::ep {

/// Throws if the image has no size, or is over a limit.
[[nodiscard]] TiffLayout read_layout(const Ifd& ifd, const Limits& limits);
[[nodiscard]] std::optional<FilterPattern> read_pattern(const Ifd& ifd);

/// Whether the tags speak of a sensor's values, or of a compression that only cameras use for them.
[[nodiscard]] bool holds_raw_data(const Ifd& ifd);

} // namespace polyframe::ep
