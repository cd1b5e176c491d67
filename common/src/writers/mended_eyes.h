#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Applies `align` and `match-colors` to the two pictures, unless that was done when they were read.
void mend_eyes(std::span<Family> families, Planning& planning);

} // namespace polyframe
