#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Gives a map of the MP index back what says what it is and what its values mean, where that went with the user's
/// metadata.
void restore_meaning(Part& map, const Part& picture, Planning& planning);

} // namespace polyframe
