#pragma once

#include "edits/planning.h"
#include "formats/carried/carried.h"

// A frame in a maker's segments or trailer cannot be rewritten there. It stays only while all in its carrier do.

namespace polyframe {

[[nodiscard]] bool is_carried_by(carried::Carrier carrier, const Part& part);

/// Whether the host has listed the file's carried frames, so that one which is not given was left out on purpose.
[[nodiscard]] bool host_knows_carried_frames(const Part& picture);

/// Whether each frame that `carrier` holds in the file of `picture` is among `families`, untouched and in its order.
[[nodiscard]] bool carried_frames_stay(carried::Carrier carrier, const Part& picture, std::span<const Family> families);

/// Moves those frames from `families` to `into`.
void take_carried_frames(carried::Carrier carrier, std::vector<Family>& families, std::vector<Part>& into);

/// Removes the picture's segments whose frames do not stay. Frames that do are moved to `carried`.
void settle_segment_frames(Family& family, std::vector<Part>& carried, Planning& planning);

} // namespace polyframe
