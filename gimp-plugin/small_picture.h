#pragma once

#include "compat/gimp.h"
#include "polyframe/file.h"

namespace polyframe::gimp {

using Pixbuf = Owned<GdkPixbuf>;

// Both give an upright picture that fits in `box`, and make no call to GIMP, so any thread may use them.

/// From the frame's own pixels.
[[nodiscard]] Pixbuf reduced_picture(const File& file, std::size_t frame, Size box, const Control& control);
/// From the cheapest good likeness of the frame: a thumbnail, a preview or the frame itself.
[[nodiscard]] Pixbuf quick_picture(const File& file, std::size_t frame, Size box, const Control& control);

} // namespace polyframe::gimp
