#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Whether a crop of layers may have taken a map of this picture away, so that its geometry is needed.
[[nodiscard]] bool may_have_lost_maps(const Family& family, const Planning& planning);

/// Makes each map fit its traced picture, or leaves it out.
void plan_maps(Family& family, Planning& planning);

} // namespace polyframe
