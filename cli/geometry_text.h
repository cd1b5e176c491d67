#pragma once

#include <functional>
#include <string>

#include <polyframe/geometry.h>

// Sizes as ImageMagick spells them. Both throw `ErrorKind::option`.
namespace polyframe::cli {

/// "800x600+40+0", or "800x600" for the top left corner.
[[nodiscard]] Rect parse_area(const std::string& text);
/// "800x600", "800x", "x600" or "50%", with a final ">" or "!".
[[nodiscard]] std::function<Size(Size)> parse_resize(const std::string& text);

} // namespace polyframe::cli
