#pragma once

#include "host.h"
#include "polyframe/write.h"

// Carries `Metadata::segments` from reader to writer in an artifact. As a profile they would end up in PNG files.

namespace polyframe::magick {

[[nodiscard]] bool was_stripped(const Image* image);
/// Call once the image has its profiles.
void remember_segments(Image* image, const Bytes& segments);
/// Empty if the user has stripped the image. Large segments are read again from `origins`, with a warning if that
/// fails.
[[nodiscard]] Bytes recall_segments(const Job& job, const Image* image, std::span<const Origin> origins);
/// Whether the host's JPEG reader met such segments, and they have not been stripped.
[[nodiscard]] bool has_segment_profiles(const Image* image);

} // namespace polyframe::magick
