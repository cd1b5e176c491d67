#pragma once

#include <string>
#include <vector>

#include "compat/gimp.h"
#include "write/export_choices.h"

namespace polyframe::gimp {

/// Where a layer was read from.
struct LayerSource {
  std::string path; ///< Empty if it is not known.
  std::size_t index = 0;
};

struct ExportedFrames {
  std::vector<FrameToWrite> frames;
  std::vector<LayerSource> sources; ///< One for each frame.
};

/// A frame for each top-level layer or group, from the top down. `copy` is a prepared duplicate of `image`: it is
/// flattened on the way, and must outlive the frames.
[[nodiscard]] ExportedFrames export_frames(Image image, Image copy, const std::string& target, const KeptMetadata& kept,
                                           std::vector<std::string>& warnings);

} // namespace polyframe::gimp
