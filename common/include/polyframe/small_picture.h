#pragma once

#include "polyframe/file.h"

namespace polyframe {

/// For a dialog or a file manager: upright, and in packed rows of 8-bit RGB. Light above white is clipped.
struct SmallPicture {
  Size size;
  Bytes pixels;
};

// Both fit the frame in `box`, and never enlarge it. They show what can be read of a damaged one.

/// From the frame's own pixels.
[[nodiscard]] SmallPicture reduced_picture(const File& file, std::size_t frame, Size box, const Control& control = {});
/// From the cheapest good likeness of the frame: a thumbnail, a preview or the frame itself.
[[nodiscard]] SmallPicture quick_picture(const File& file, std::size_t frame, Size box, const Control& control = {});

} // namespace polyframe
