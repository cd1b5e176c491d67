#pragma once

#include "edits/eyes.h"

namespace polyframe {

/// What the pictures of a file are to each other.
enum class Kinship { none, placed, eyes };

/// All that follows from the user's edits, in any format: origin, trace, maps, eyes. Views end up from left to right.
[[nodiscard]] EyePlan plan_edits(std::span<Family> families, Kinship kinship, Planning& planning);

} // namespace polyframe
