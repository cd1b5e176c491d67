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

  [[nodiscard]] constexpr bool is_affine() const { return rows[2][0] == 0 && rows[2][1] == 0; }
  /// What positions are divided by. It changes its sign at the horizon.
  [[nodiscard]] constexpr double depth(Position at) const { return rows[2][0] * at.x + rows[2][1] * at.y + rows[2][2]; }
  /// The affine map that does the same around `at`.
  [[nodiscard]] constexpr Affine around(Position at) const {
    const Position to = (*this)(at);
    const auto row = [&](std::size_t i, double value) {
      const double lean = rows[2][0] * at.x + rows[2][1] * at.y;
      return std::array{(rows[i][0] - value * rows[2][0]) / depth(at), (rows[i][1] - value * rows[2][1]) / depth(at),
                        (rows[i][2] + value * lean) / depth(at)};
    };
    const auto x = row(0, to.x), y = row(1, to.y);
    return {x[0], x[1], x[2], y[0], y[1], y[2]};
  }
  bool operator==(const Homography&) const = default;

  /// Set if all it does is to move by whole pixels.
  [[nodiscard]] std::optional<Point> whole_shift() const {
    const Position shift{std::round(rows[0][2]), std::round(rows[1][2])};
    if (rows != of(Affine::shift(shift.x, shift.y)).rows)
      return std::nullopt;
    return Point{static_cast<int>(shift.x), static_cast<int>(shift.y)};
  }
};

[[nodiscard]] constexpr Position centre_of(Size size) {
  return {size.width / 2.0, size.height / 2.0};
}

/// An upright rectangle between two positions.
struct Box {
  Position from;
  Position to;

  [[nodiscard]] static constexpr Box of(Size size) { return {{}, {1.0 * size.width, 1.0 * size.height}}; }
  [[nodiscard]] constexpr double width() const { return to.x - from.x; }
  [[nodiscard]] constexpr double height() const { return to.y - from.y; }
  [[nodiscard]] constexpr std::array<Position, 4> corners() const {
    return {{from, {to.x, from.y}, {from.x, to.y}, to}};
  }
  [[nodiscard]] constexpr bool holds(Position at, double margin = 0) const {
    return at.x >= from.x + margin && at.y >= from.y + margin && at.x <= to.x - margin && at.y <= to.y - margin;
  }
  bool operator==(const Box&) const = default;
  [[nodiscard]] constexpr Box intersected(const Box& other) const {
    return {{std::max(from.x, other.from.x), std::max(from.y, other.from.y)},
            {std::min(to.x, other.to.x), std::min(to.y, other.to.y)}};
  }
};

[[nodiscard]] constexpr std::array<Position, 4> corners_of(const Rect& area, double inset = 0) {
  const double left = area.x + inset, top = area.y + inset, right = area.right() - inset,
               bottom = area.bottom() - inset;
  return {{{left, top}, {right, top}, {left, bottom}, {right, bottom}}};
}

/// The box around what an `Affine` or a `Homography` makes of `area`.
template <class Map>
[[nodiscard]] Box box_around(const Map& map, const Rect& area) {
  std::array<Position, 4> corners = corners_of(area);
  std::ranges::transform(corners, corners.begin(), map);
  const auto [left, right] = std::ranges::minmax(corners, {}, &Position::x);
  const auto [top, bottom] = std::ranges::minmax(corners, {}, &Position::y);
  return {{left.x, top.y}, {right.x, bottom.y}};
}

} // namespace polyframe
