#pragma once

#include "edits/planning.h"

namespace polyframe {

/// With layers, the upper eye hides the lower, so a change of tone or colour easily reaches only one.
void warn_of_unequal_tones(const Part& left, const Part& right, Planning& planning);

} // namespace polyframe
