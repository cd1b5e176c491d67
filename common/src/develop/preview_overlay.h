#pragma once

#include "develop/area_means.h"

namespace polyframe {

/// One small part of the scene, in a raw picture and in its preview.
struct ColourPair {
  Rgb raw;
  Rgb shown;
  float trust = 1; ///< Less at an edge, where the two are not equally sharp.
};

/// Lays the preview over the raw picture, starting from the area that it should show, and pairs their colours.
/// Both hold values from 0 to 1 on a scale like the eye's. Empty if they do not show the same scene.
[[nodiscard]] std::vector<ColourPair> pair_colours(const AreaMeans& picture, Position area_corner, Position area_size,
                                                   const AreaMeans& preview);

} // namespace polyframe
