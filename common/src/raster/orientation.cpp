#include "polyframe/orientation.h"

namespace polyframe {

// An orientation is only a matter of where a canvas starts and which way its strides go.
Canvas Orientation::to_stored(const Canvas& shown, const Rect& part) const {
  const Rect stored = to_stored(part);
  const Rect start = to_shown({stored.x, stored.y, 1, 1});
  Canvas canvas = shown;
  canvas.data = static_cast<std::uint8_t*>(shown.data) + (start.x - shown.origin.x) * shown.pixel_stride +
                (start.y - shown.origin.y) * shown.row_stride;
  canvas.origin = {stored.x, stored.y};
  if (transposes())
    std::swap(canvas.pixel_stride, canvas.row_stride);
  if (reverses_x())
    canvas.pixel_stride = -canvas.pixel_stride;
  if (reverses_y())
    canvas.row_stride = -canvas.row_stride;
  return canvas;
}

} // namespace polyframe
