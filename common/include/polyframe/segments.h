#pragma once

#include <map>
#include <span>
#include <string>

#include "polyframe/write.h"

// `Metadata::segments` for hosts that keep one block of data for each name: "app5" is the data of all APP5 segments,
// joined. Two kinds of APP2 segment must stay out of a plain JPEG, and so have other names: "iso21496" would announce
// a missing gain map, and "fpxr" would show the unedited picture.

namespace polyframe {

using JoinedSegments = std::map<std::string, Bytes>;

/// Every name that `join_segments` can give.
[[nodiscard]] std::vector<std::string> joined_segment_names();
[[nodiscard]] JoinedSegments join_segments(const Bytes& segments);
/// Every byte is from `joined`. The origins only tell where one segment ended and the next began.
[[nodiscard]] Bytes split_segments(JoinedSegments joined, std::span<const Origin> origins);

} // namespace polyframe
