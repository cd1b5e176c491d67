#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "polyframe/affine.h"

namespace polyframe {

/// A map that keeps lines straight: an affine one with perspective.
struct Homography {
  /// They take x, y, 1 to the new x and y, and to the number by which both are divided.
  std::array<std::array<double, 3>, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  [[nodiscard]] static constexpr Homography of(const Affine& map) {
    return {{{{map.xx, map.xy, map.x0}, {map.yx, map.yy, map.y0}, {0, 0, 1}}}};
  }

  [[nodiscard]] constexpr Position operator()(Position at) const {
    const auto sum = [&](std::size_t row) { return rows[row][0] * at.x + rows[row][1] * at.y + rows[row][2]; };
    return {sum(0) / sum(2), sum(1) / sum(2)};
  }
  [[nodiscard]] constexpr Homography then(const Homography& next) const {
    Homography product;
    for (std::size_t i = 0; i < 3; ++i)
      for (std::size_t j = 0; j < 3; ++j)
        product.rows[i][j] = next.rows[i][0] * rows[0][j] + next.rows[i][1] * rows[1][j] + next.rows[i][2] * rows[2][j];
    return product;
  }
  [[nodiscard]] constexpr Homography then(const Affine& next) const { return then(of(next)); }
  [[nodiscard]] constexpr Homography inverse() const {
    const auto cofactor = [&](std::size_t i, std::size_t j) {
      const auto &a = rows[(i + 1) % 3], &b = rows[(i + 2) % 3];
      return a[(j + 1) % 3] * b[(j + 2) % 3] - a[(j + 2) % 3] * b[(j + 1) % 3];
    };
    const double determinant = rows[0][0] * cofactor(0, 0) + rows[0][1] * cofactor(0, 1) + rows[0][2] * cofactor(0, 2);
    Homography result;
    for (std::size_t i = 0; i < 3; ++i)
      for (std::size_t j = 0; j < 3; ++j)
        result.rows[i][j] = cofactor(j, i) / determinant;
    return result;
  }

  /// Set if all it does is to move by whole pixels.
  [[nodiscard]] std::optional<Point> whole_shift() const {
    const Position shift{std::round(rows[0][2]), std::round(rows[1][2])};
    if (rows != of(Affine::shift(shift.x, shift.y)).rows)
      return std::nullopt;
    return Point{static_cast<int>(shift.x), static_cast<int>(shift.y)};
  }
};

[[nodiscard]] constexpr std::array<Position, 4> corners_of(const Rect& area, double inset = 0) {
  const double left = area.x + inset, top = area.y + inset, right = area.right() - inset,
               bottom = area.bottom() - inset;
  return {{{left, top}, {right, top}, {left, bottom}, {right, bottom}}};
}

/// The top left and bottom right corners of the box around what an `Affine` or a `Homography` makes of `area`.
template <class Map>
[[nodiscard]] std::array<Position, 2> box_around(const Map& map, const Rect& area) {
  std::array<Position, 4> corners = corners_of(area);
  std::ranges::transform(corners, corners.begin(), map);
  const auto [left, right] = std::ranges::minmax(corners, {}, &Position::x);
  const auto [top, bottom] = std::ranges::minmax(corners, {}, &Position::y);
  return {{{left.x, top.y}, {right.x, bottom.y}}};
}

} // namespace polyframe
