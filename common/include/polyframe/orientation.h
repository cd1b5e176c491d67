#pragma once

#include "polyframe/pixels.h"

namespace polyframe {

/// Maps between a frame as stored and as an Exif orientation shows it.
class Orientation {
public:
  Orientation(int exif, Size stored) : exif_(exif), stored_(stored) {}

  [[nodiscard]] bool turns() const { return exif_ != 1; }
  [[nodiscard]] Rect to_shown(const Rect& stored) const { return transposed(reversed(stored)); }
  [[nodiscard]] Rect to_stored(const Rect& shown) const { return reversed(transposed(shown)); }
  /// The same memory, for painting the stored bands that make up `part`. `shown` has the frame as it is shown.
  [[nodiscard]] Canvas to_stored(const Canvas& shown, const Rect& part) const;

private:
  [[nodiscard]] bool transposes() const { return exif_ >= 5; }
  /// Whether the stored columns, and the stored rows, are shown in reverse order.
  [[nodiscard]] bool reverses_x() const { return exif_ == 2 || exif_ == 3 || exif_ == 7 || exif_ == 8; }
  [[nodiscard]] bool reverses_y() const { return exif_ == 3 || exif_ == 4 || exif_ == 6 || exif_ == 7; }
  [[nodiscard]] Rect transposed(const Rect& area) const {
    return transposes() ? Rect{area.y, area.x, area.height, area.width} : area;
  }
  [[nodiscard]] Rect reversed(const Rect& area) const {
    return {reverses_x() ? stored_.width - area.right() : area.x,
            reverses_y() ? stored_.height - area.bottom() : area.y, area.width, area.height};
  }

  int exif_;
  Size stored_;
};

} // namespace polyframe
