#include "edits/map_work.h"

#include <cmath>

#include "matching/overlay/registration.h"
#include "raster/transform.h"

namespace polyframe {
namespace {

constexpr int map_sketch_side = 384;
constexpr int most_cells = 128; ///< A side. A cell of this size averages out noise, sharpening and blur.
constexpr int least_cells = 8;
constexpr int paint_levels = 16; ///< A difference that no filter or rounding explains.

/// A small grey copy of a map.
struct MapSketch {
  Size full;
  std::shared_ptr<const PixelBuffer> pixels;

  explicit MapSketch(const PixelBuffer& map) : full(map.size()) {
    const double scale = std::min(1.0, 1.0 * map_sketch_side / std::max(full.width, full.height));
    const auto side = [&](int length) { return std::max(1, static_cast<int>(length * scale)); };
    pixels = resample(*converted(map, {1, 8}), {side(full.width), side(full.height)});
  }
  [[nodiscard]] Affine to_full() const { return Affine::resize(pixels->size(), full); }
};

using Levels = std::array<std::vector<std::uint8_t>, 256>;

/// The rising curve through the median of what each level became, by pooling the levels that would make it fall.
std::array<double, 256> rising_curve(Levels& became, double sign) {
  struct Pool {
    double value;
    double weight;
    std::size_t first;
  };
  std::vector<Pool> pools;
  for (std::size_t level = 0; level < became.size(); ++level) {
    std::vector<std::uint8_t>& values = became[level];
    if (values.empty())
      continue;
    std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
    Pool pool{sign * values[values.size() / 2], static_cast<double>(values.size()), pools.empty() ? 0 : level};
    for (; !pools.empty() && pools.back().value > pool.value; pools.pop_back()) {
      const Pool& last = pools.back();
      const double weight = last.weight + pool.weight;
      pool = {(last.value * last.weight + pool.value * pool.weight) / weight, weight, last.first};
    }
    pools.push_back(pool);
  }
  std::array<double, 256> curve{};
  for (const Pool& pool : pools)
    std::fill(curve.begin() + static_cast<std::ptrdiff_t>(pool.first), curve.end(), sign * pool.value);
  return curve;
}

struct MapAgreement {
  double error = 256; ///< In levels, on average.
  double strays = 1;  ///< The share of cells that look painted.
};

/// How well the stored map, under `geometry` and the best tone curve, gives the given one.
MapAgreement agreement_of(const MapSketch& stored, const MapSketch& given, const Affine& geometry, const Job& job) {
  const Affine between = stored.to_full().then(geometry).then(given.to_full().inverse());
  const Size sketch = given.pixels->size();
  const double scale = std::min(
      {1.0, 1 / std::sqrt(std::abs(between.determinant())), 1.0 * most_cells / std::max(sketch.width, sketch.height)});
  const Size grid{static_cast<int>(sketch.width * scale), static_cast<int>(sketch.height * scale)};
  if (std::min(grid.width, grid.height) < least_cells)
    return {};
  const Affine to_grid = between.then(Affine::resize(sketch, grid));
  const Pixels expected = transformed(*stored.pixels, to_grid, grid, {}, job);
  const Pixels seen = resample(*given.pixels, grid);

  std::vector<Point> cells;
  Levels became;
  const Affine back = to_grid.inverse();
  const double margin = 2 * std::sqrt(std::abs(back.determinant())); // Turned maps have filled corners.
  for (int y = 1; y + 1 < grid.height; ++y)
    for (int x = 1; x + 1 < grid.width; ++x)
      if (covers(stored.pixels->size(), back({x + 0.5, y + 0.5}), margin)) {
        cells.push_back({x, y});
        became[expected->row(y)[x]].push_back(seen->row(y)[x]);
      }
  if (std::ssize(cells) < least_cells * 2)
    return {};

  MapAgreement best;
  for (const double sign : {1.0, -1.0}) {
    const std::array<double, 256> curve = rising_curve(became, sign);
    MapAgreement sum{0, 0};
    for (const auto [x, y] : cells) {
      int lowest = 255;
      int highest = 0;
      for (int i = 0; i < 9; ++i) {
        lowest = std::min<int>(lowest, expected->row(y + i / 3 - 1)[x + i % 3 - 1]);
        highest = std::max<int>(highest, expected->row(y + i / 3 - 1)[x + i % 3 - 1]);
      }
      const double value = sign * seen->row(y)[x];
      const double excess =
          std::max(sign * curve[std::max(lowest - 1, 0)] - value, value - sign * curve[std::min(highest + 1, 255)]);
      sum.error += std::abs(curve[expected->row(y)[x]] - seen->row(y)[x]) / static_cast<double>(cells.size());
      sum.strays += excess > paint_levels ? 1 / static_cast<double>(cells.size()) : 0;
    }
    if (sum.error < best.error)
      best = sum;
  }
  return best;
}

/// The map was cut at the picture's pixel numbers, and what was left of it was brought to the given size.
Affine same_pixel_numbers(Size stored, Size given, const PictureChange& picture) {
  Position low{1.0 * picture.after.width, 1.0 * picture.after.height};
  Position high;
  for (int i = 0; i < 4; ++i) {
    const Position corner = picture.geometry({1.0 * (i % 2) * stored.width, i < 2 ? 0.0 : stored.height});
    low = {std::min(low.x, std::max(corner.x, 0.0)), std::min(low.y, std::max(corner.y, 0.0))};
    high = {std::max(high.x, std::min<double>(corner.x, picture.after.width)),
            std::max(high.y, std::min<double>(corner.y, picture.after.height))};
  }
  const Affine stretch{given.width / std::max(high.x - low.x, 1.0),  0, 0, 0,
                       given.height / std::max(high.y - low.y, 1.0), 0};
  return picture.geometry.then(Affine::shift(-low.x, -low.y)).then(stretch);
}

/// What hosts do to a map: nothing, the picture's edit in proportion, or that edit with the picture's own numbers.
std::vector<Affine> likely_geometries(Size stored, Size given, const PictureChange& picture) {
  if (!picture.is_measured)
    return {Affine::resize(stored, given)};
  const Position centre = picture.geometry({stored.width / 2.0, stored.height / 2.0});
  return {Affine::resize(stored, picture.before).then(picture.geometry).then(Affine::resize(picture.after, given)),
          same_pixel_numbers(stored, given, picture),
          Affine{},
          Affine::resize(stored, given),
          picture.geometry,
          picture.geometry.then(Affine::shift(given.width / 2.0 - centre.x, given.height / 2.0 - centre.y))};
}

} // namespace

MapWork find_map_work(const PixelBuffer& stored, const PixelBuffer& given, const PictureChange& picture,
                      const Job& job) {
  if (std::min(given.size().width, given.size().height) < least_cells)
    return {};
  const MapSketch before(stored);
  const MapSketch after(given);
  MapAgreement best;
  Affine geometry;
  const auto consider = [&](const Affine& candidate) {
    if (const MapAgreement agreement = agreement_of(before, after, candidate, job); agreement.error < best.error) {
      best = agreement;
      geometry = candidate;
    }
  };
  std::ranges::for_each(likely_geometries(stored.size(), given.size(), picture), consider);
  constexpr double few_strays = 0.0005;
  if (best.strays > few_strays && picture.is_measured)
    if (const auto measured = register_pictures(*buffer_raster(before.pixels), *buffer_raster(after.pixels), job))
      consider(before.to_full().inverse().then(*measured).then(after.to_full()));

  constexpr double most_paint = 0.3;
  if (best.strays <= most_paint)
    return {geometry, best.strays > few_strays};
  // Anything else with the picture's shape is a new map. Without it, it is what a chain of crops has left over.
  const double proportion = 1.0 * given.size().width * picture.after.height / given.size().height / picture.after.width;
  return {std::nullopt,
          best.error < MapAgreement().error && (given.size() == stored.size() || std::abs(proportion - 1) < 0.02)};
}

} // namespace polyframe
