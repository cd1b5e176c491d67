#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Gives each preview its class of large thumbnail. One that does not show what its picture shows is made anew.
/// `needs_one` adds a preview to a picture without any.
void plan_previews(Family& family, bool needs_one, Planning& planning);

} // namespace polyframe
