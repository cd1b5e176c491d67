#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Groups the frames under their pictures. Thumbnails have no place in the formats that we write.
[[nodiscard]] std::vector<Family> group_frames(std::span<const FrameToWrite> frames, Planning& planning);

} // namespace polyframe
