#include "formats/mpo/panorama.h"

#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "containers/tags.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

constexpr std::array<Word, 4> corners{{{1, "top right"}, {2, "top left"}, {3, "bottom left"}, {4, "bottom right"}}};
constexpr std::array<Word, 4> paths{
    {{1, "clockwise spiral"}, {2, "counter-clockwise spiral"}, {3, "zigzag by row"}, {4, "zigzag by column"}}};
constexpr std::array<Word, 4> directions{
    {{1, "left to right"}, {2, "right to left"}, {3, "top to bottom"}, {4, "bottom to top"}}};

/// Every scan order is a spiral or a sweep of lines from the top left, transposed and mirrored.
struct Scan {
  bool by_column = false;
  bool from_right = false;
  bool from_bottom = false;
  bool spiral = false;
  bool turns_back = false;
};

Scan scan_of(const PanOrientation& pan, std::span<const Tile> tiles) {
  Scan scan{false, pan.corner == 1 || pan.corner == 4, pan.corner == 3 || pan.corner == 4};
  const bool second_tells =
      tiles.size() > 1 && tiles[1].number == 2 && (tiles[1].overlap_h > 0) != (tiles[1].overlap_v > 0);
  if (pan.path == 1 || pan.path == 2) {
    scan.spiral = true;
    scan.by_column = (scan.from_right != scan.from_bottom) == (pan.path == 1);
  } else if (pan.path == 0 && pan.direction >= 1 && pan.direction <= 4) {
    scan.by_column = pan.direction > 2;
    (scan.by_column ? scan.from_bottom : scan.from_right) = pan.direction % 2 == 0;
  } else {
    // The standard's examples swap the two zigzags against its legend, so writers may have followed either.
    scan.turns_back = true;
    scan.by_column = second_tells ? tiles[1].overlap_v > 0 : pan.path == 4;
  }
  return scan;
}

/// The first `count` cells, as (place in the line, line).
std::vector<Point> walk(const Scan& scan, int length, int lines, int count) {
  std::vector<Point> cells;
  if (!scan.spiral) {
    for (int i = 0; i < count; ++i)
      cells.push_back({scan.turns_back && i / length % 2 == 1 ? length - 1 - i % length : i % length, i / length});
    return cells;
  }
  Point at{-1, 0};
  Point step{1, 0};
  for (int run = length, next_run = lines - 1; run > 0; run = std::exchange(next_run, run - 1)) {
    for (int i = 0; i < run; ++i)
      cells.push_back(at = {at.x + step.x, at.y + step.y});
    step = {-step.y, step.x};
  }
  return cells;
}

std::vector<Point> cells_of(const PanOrientation& pan, std::span<const Tile> tiles) {
  const Scan scan = scan_of(pan, tiles);
  const int count = static_cast<int>(tiles.back().number);
  int length = scan.by_column ? pan.rows : pan.columns;
  int lines = std::max(1, scan.by_column ? pan.columns : pan.rows);
  if (length == 0 || (lines == 1 && pan.path == 0))
    length = (count + lines - 1) / lines;
  lines = std::max(lines, (count + length - 1) / length);
  std::vector<Point> cells = walk(scan, length, lines, count);
  for (Point& cell : cells) {
    if (scan.by_column)
      std::swap(cell.x, cell.y);
    cell = {scan.from_right ? -cell.x : cell.x, scan.from_bottom ? -cell.y : cell.y};
  }
  return cells;
}

struct Placed {
  std::int64_t x = 0;
  std::int64_t y = 0;
  Size size;
};

/// Along one axis: where a tile starts that lies one cell before (-1) or after (1) its neighbour.
std::int64_t start_beside(std::int64_t neighbour_start, int neighbour_length, int step, int length, double overlap) {
  const std::int64_t shared = std::llround(std::clamp(overlap, 0.0, 1.0) * length);
  return neighbour_start + (step > 0 ? neighbour_length - shared : step < 0 ? shared - length : 0);
}

std::vector<Point> place_upright(std::span<const Tile> tiles, PanOrientation orientation) {
  if (tiles.empty() || tiles.back().number > 255 * 255)
    return {};
  const std::vector<Point> cells = cells_of(orientation, tiles);
  std::map<std::pair<int, int>, Placed> grid;
  std::vector<Placed> placed;
  for (std::size_t i = tiles[0].number - 1; placed.size() < tiles.size(); ++i) {
    const Tile& tile = tiles[placed.size()]; // For a tile that is missing, the next one stands in.
    Placed here{0, 0, tile.size};
    if (!grid.empty()) {
      // The neighbour is the tile before, or the start of the line before where a sweep jumps back.
      Point from = cells[i - 1];
      if (std::abs(cells[i].x - from.x) > 1 || (cells[i].x != from.x && cells[i].y != from.y))
        for (const Point side : {Point{cells[i].x, from.y}, Point{from.x, cells[i].y}})
          if (grid.contains({side.x, side.y}))
            from = side;
      const Placed& beside = grid[{from.x, from.y}];
      here.x = start_beside(beside.x, beside.size.width, cells[i].x - from.x, tile.size.width, tile.overlap_h);
      here.y = start_beside(beside.y, beside.size.height, cells[i].y - from.y, tile.size.height, tile.overlap_v);
    }
    grid[{cells[i].x, cells[i].y}] = here;
    if (tile.number == i + 1)
      placed.push_back(here);
  }

  const std::int64_t left = std::ranges::min(placed, {}, &Placed::x).x;
  const std::int64_t top = std::ranges::min(placed, {}, &Placed::y).y;
  std::vector<Point> positions;
  for (const Placed& tile : placed) {
    if (std::max(tile.x - left, tile.y - top) > 1 << 30)
      return {};
    positions.push_back({static_cast<int>(tile.x - left), static_cast<int>(tile.y - top)});
  }
  return positions;
}

} // namespace

std::string PanOrientation::words() const {
  std::vector<std::string> parts;
  if (rows != 0)
    parts.push_back(concat(rows, " per column"));
  if (columns != 0)
    parts.push_back(concat(columns, " per row"));
  if (corner != 0)
    parts.push_back("from " + word_for(corners, corner));
  if (path != 0)
    parts.push_back(word_for(paths, path));
  if (direction != 0)
    parts.push_back(word_for(directions, direction));
  return parts.empty() ? "unknown" : join(parts, ", ");
}

std::vector<Point> place_tiles(std::vector<Tile> tiles, PanOrientation order, int exif_orientation) {
  for (Tile& tile : tiles)
    tile.size = upright_size(tile.size, exif_orientation);
  std::vector<Point> positions = place_upright(tiles, order);
  Size whole;
  for (std::size_t i = 0; i < positions.size(); ++i) {
    const Rect area = Rect::of(tiles[i].size, positions[i]);
    whole = {std::max(whole.width, area.right()), std::max(whole.height, area.bottom())};
  }
  const Affine to_stored = Affine::upright(upright_size(whole, exif_orientation), exif_orientation).inverse();
  for (std::size_t i = 0; i < positions.size(); ++i) {
    const Rect area = Rect::of(tiles[i].size, positions[i]);
    const Position a = to_stored({1.0 * area.x, 1.0 * area.y});
    const Position b = to_stored({1.0 * area.right(), 1.0 * area.bottom()});
    positions[i] = {static_cast<int>(std::min(a.x, b.x)), static_cast<int>(std::min(a.y, b.y))};
  }
  return positions;
}

} // namespace polyframe::mp
