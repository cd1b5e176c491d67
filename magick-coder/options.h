#pragma once

#include "host.h"

namespace polyframe::magick {

/// From `-define`. The prefix `mpo:` serves every format; a format's own name, or its extension, wins over it.
[[nodiscard]] OpenOptions open_options(const Job& job);
/// From `-define`, `-quality`, `-sampling-factor` and the output's extension.
[[nodiscard]] WriteOptions write_options(const Job& job, const Image* image);
/// The largest reduction that leaves a frame no smaller than `jpeg:size` asks.
[[nodiscard]] int reduction(const ImageInfo* info, const Frame& frame);

} // namespace polyframe::magick
