#pragma once

#include "polyframe/geometry.h"

namespace polyframe {

/// A place in a picture. The top left pixel reaches from 0,0 to 1,1.
struct Position {
  double x = 0;
  double y = 0;
  bool operator==(const Position&) const = default;
};

/// Takes x, y to `xx * x + xy * y + x0`, `yx * x + yy * y + y0`.
struct Affine {
  double xx = 1, xy = 0, x0 = 0;
  double yx = 0, yy = 1, y0 = 0;

  [[nodiscard]] static constexpr Affine shift(double dx, double dy) { return {1, 0, dx, 0, 1, dy}; }
  [[nodiscard]] static constexpr Affine resize(Size from, Size to) {
    return {1.0 * to.width / from.width, 0, 0, 0, 1.0 * to.height / from.height, 0};
  }
  /// From a frame as stored to the frame as an Exif orientation shows it.
  [[nodiscard]] static constexpr Affine upright(Size stored, int orientation) {
    const bool reverses_x = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    const bool reverses_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    const Affine reversal{reverses_x ? -1.0 : 1.0,
                          0,
                          reverses_x ? 1.0 * stored.width : 0,
                          0,
                          reverses_y ? -1.0 : 1.0,
                          reverses_y ? 1.0 * stored.height : 0};
    return orientation >= 5 ? reversal.then({0, 1, 0, 1, 0, 0}) : reversal;
  }

  [[nodiscard]] constexpr Position operator()(Position at) const {
    return {xx * at.x + xy * at.y + x0, yx * at.x + yy * at.y + y0};
  }
  [[nodiscard]] constexpr Affine then(const Affine& next) const {
    const Position origin = next({x0, y0});
    return {next.xx * xx + next.xy * yx, next.xx * xy + next.xy * yy, origin.x,
            next.yx * xx + next.yy * yx, next.yx * xy + next.yy * yy, origin.y};
  }
  /// Negative for a mirror image.
  [[nodiscard]] constexpr double determinant() const { return xx * yy - xy * yx; }
  [[nodiscard]] constexpr Affine inverse() const {
    const double d = determinant();
    return {yy / d, -xy / d, (xy * y0 - yy * x0) / d, -yx / d, xx / d, (yx * x0 - xx * y0) / d};
  }
  bool operator==(const Affine&) const = default;
};

/// The size of a frame as an Exif orientation shows it.
[[nodiscard]] constexpr Size upright_size(Size stored, int orientation) {
  return orientation >= 5 ? Size{stored.height, stored.width} : stored;
}

} // namespace polyframe
