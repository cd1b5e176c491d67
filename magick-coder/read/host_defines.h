#pragma once

#include "options.h"

// The defines of the host's own JPEG and DNG readers.

namespace polyframe::magick {

[[nodiscard]] JpegDecoding jpeg_decoding(const Job& job);
/// The scale that `jpeg:size` allows.
[[nodiscard]] int reduction(const ImageInfo* info, const Frame& frame);

/// The `dng:` defines that mean the same as an option of ours.
[[nodiscard]] std::vector<OptionValue> dng_defines(const Job& job);
/// Warns of the defines that the host's own reader for such a file would have obeyed.
void warn_of_unused_defines(const Job& job, const File& file);

} // namespace polyframe::magick
