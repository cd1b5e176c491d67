#pragma once

#include <string>
#include <vector>

#include "compat/gimp.h"
#include "polyframe/write.h"

namespace polyframe::gimp {

/// A frame for each top-level layer or group, from the top down. `copy` is a duplicate of `image`: it is flattened
/// on the way, and must outlive the frames.
[[nodiscard]] std::vector<FrameToWrite> export_frames(Image image, Image copy, const std::string& target,
                                                      std::vector<std::string>& warnings);

} // namespace polyframe::gimp
