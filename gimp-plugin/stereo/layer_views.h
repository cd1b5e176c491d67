#pragma once

#include "procedures.h"

namespace polyframe::gimp {

// These hand the layers to the core as if they were a file, so they give the pixels that its options give.

/// Replaces the two eyes by aligned ones.
void align_eyes(const Call& call);

/// A new image that shows the layers in one of the views.
[[nodiscard]] Image new_view(const Call& call);

} // namespace polyframe::gimp
