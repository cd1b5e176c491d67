#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "polyframe/affine.h"

namespace polyframe::mp {

/// The digits YYXX0PDS of the PanOrientation tag.
struct PanOrientation {
  explicit PanOrientation(std::uint32_t code)
      : rows(static_cast<int>(code >> 24)), columns(static_cast<int>(code >> 16 & 255)), corner(code >> 8 & 15),
        path(code >> 4 & 15), direction(code & 15) {}

  [[nodiscard]] std::string words() const;
  [[nodiscard]] bool names_one_order() const {
    return (path == 0) != (direction == 0) && path <= 4 && direction <= 4 && corner <= 4;
  }

  int rows;
  int columns;
  std::uint32_t corner;    ///< 1 top right, 2 top left, 3 bottom left, 4 bottom right.
  std::uint32_t path;      ///< 1 clockwise, 2 counter-clockwise, 3 zigzag by row, 4 zigzag by column.
  std::uint32_t direction; ///< 1 left to right, 2 right to left, 3 top to bottom, 4 bottom to top.
};

struct Tile {
  std::uint32_t number = 0; ///< From 1, ascending.
  Size size;
  double overlap_h = 0; ///< With the tile shot before, as a share of this one's size.
  double overlap_v = 0;
};

/// The top left of each tile as stored; empty if the numbers are beyond any grid. The order and the overlaps are about
/// the tiles as `exif_orientation` shows them.
[[nodiscard]] std::vector<Point> place_tiles(std::vector<Tile> tiles, PanOrientation order, int exif_orientation);

} // namespace polyframe::mp
