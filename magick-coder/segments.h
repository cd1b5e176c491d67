#pragma once

#include "host.h"
#include "polyframe/write.h"

// `Metadata::segments` as profiles, in the JPEG coder's way: "app5" is the data of all APP5 segments, joined.

namespace polyframe::magick {

struct SegmentProfile {
  std::string name;
  Bytes data;
};

[[nodiscard]] std::vector<SegmentProfile> profiles_for(const Bytes& segments);
/// Every byte is from the image's profiles. The origins only tell where one segment ended and the next began.
[[nodiscard]] Bytes segments_of(const Image* image, std::span<const Origin> origins);

} // namespace polyframe::magick
