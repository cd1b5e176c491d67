#pragma once

#include <vector>

#include "procedures.h"

namespace polyframe::gimp {

/// The entries of the Stereo menu. Each that changes the image is one undo step.
[[nodiscard]] std::vector<Procedure> commands();

} // namespace polyframe::gimp
