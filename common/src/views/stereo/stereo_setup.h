#pragma once

#include "formats/reading.h"
#include "views/stereo/eye_window.h"

namespace polyframe {

/// The eyes of a stereo view, from left to right: chosen, aligned, matched in colour and converged.
struct StereoSetup {
  std::vector<EyeWindow> eyes; ///< Two, or for a wiggle all of a file's views.
  Rect area;                   ///< What all of them see; never empty.
  Axes axes;
  std::vector<std::vector<Property>> properties; ///< What was done between each eye and the next.
};

[[nodiscard]] StereoSetup set_up_stereo(const Document& document, Format format, Reading& reading);

} // namespace polyframe
