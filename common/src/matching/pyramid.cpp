#include "matching/pyramid.h"

#include <cmath>

namespace polyframe {
namespace {

constexpr int most_reduction = 64;
constexpr int least_reduced_side = 8;
/// How much coarser than a grid the cells may be that it is taken from.
constexpr double coarse_enough = 1.2;

/// Adds up the brightness of squares of pixels. The sums are whole numbers, so the order of the bands does not matter.
class BrightnessSums final : public Destination {
public:
  BrightnessSums(Plane& plane, int side) : plane_(plane), side_(side) {}

  void put(const Band& band) override { band.format.channels == 3 ? add<3>(band) : add<1>(band); }

  void average() {
    const float share = 1.F / static_cast<float>(brightness_scale * side_ * side_);
    for (float& value : plane_.values)
      value *= share;
  }

private:
  template <int channels, class Value>
  static int brightness(const Value* pixel) {
    return channels == 3 ? brightness_of(pixel) : brightness_scale * pixel[0];
  }

  template <int channels>
  void add(const Band& band) {
    const Rect area = band.area;
    if (side_ == 1) {
      for (int y = 0; y < area.height; ++y) {
        const std::uint8_t* from = band.row(y);
        float* to = plane_.row(area.y + y) + area.x;
        for (std::ptrdiff_t x = 0; x < area.width; ++x)
          to[x] = static_cast<float>(brightness<channels>(from + x * channels));
      }
      return;
    }
    std::vector<std::uint16_t> columns(static_cast<std::size_t>(area.width) * channels);
    for (int y = area.y; y < area.bottom();) {
      const int line = y / side_;
      std::ranges::fill(columns, 0);
      for (; y < std::min(area.bottom(), (line + 1) * side_); ++y)
        std::transform(columns.begin(), columns.end(), band.row(y - area.y), columns.begin(), std::plus<>());
      const std::lock_guard lock(mutex_);
      for (int x = area.x, cell = x / side_; x < area.right(); ++cell) {
        int sum = 0;
        for (const int end = std::min(area.right(), (cell + 1) * side_); x < end; ++x)
          sum += brightness<channels>(&columns[(x - area.x) * channels]);
        plane_.row(line)[cell] += static_cast<float>(sum);
      }
    }
  }

  Plane& plane_;
  int side_;
  std::mutex mutex_;
};

/// The pixels under a grid and `margin` more cells, of which there is at least one.
Rect pixels_under(const Grid& grid, double margin, Size picture) {
  const Position from = grid.to_picture()({-margin, -margin});
  const Position to = grid.to_picture()({grid.size.width + margin, grid.size.height + margin});
  const int left = static_cast<int>(std::clamp(from.x, 0.0, picture.width - 1.0));
  const int top = static_cast<int>(std::clamp(from.y, 0.0, picture.height - 1.0));
  return {left, top, static_cast<int>(std::clamp(std::ceil(to.x), left + 1.0, 1.0 * picture.width)) - left,
          static_cast<int>(std::clamp(std::ceil(to.y), top + 1.0, 1.0 * picture.height)) - top};
}

bool can_reduce(Size size, int reduction) {
  return reduction <= most_reduction && std::min(size.width, size.height) >= least_reduced_side * reduction;
}

} // namespace

int Pyramid::reduction_to(std::int64_t pixels) const {
  int reduction = 1;
  while (can_reduce(size(), 2 * reduction) && size().area() >= 4 * pixels * reduction * reduction)
    reduction *= 2;
  return reduction;
}

void Pyramid::prepare(int reduction) {
  if (!kept_.pixels || reduction < kept_scale_)
    decode(Rect::of(size()), reduction);
}

void Pyramid::keep_colours(int scale) {
  kept_ = colours(Box::of(size()), scale);
  kept_scale_ = scale;
  if (can_reduce(size(), scale))
    decode(Rect::of(size()), scale);
}

Pyramid::Colours Pyramid::colours(const Box& area, int scale) const {
  if (kept_.pixels && scale >= kept_scale_)
    return kept_;
  const Affine to_picture{1.0 * scale, 0, 0, 0, 1.0 * scale, 0};
  const Grid one_cell{{1, 1}, to_picture.inverse()(area.from), {area.width() / scale, area.height() / scale}};
  const Rect region = pixels_under(one_cell, 0, size().reduced(scale));
  const auto pixels = std::make_shared<PixelBuffer>(region.size(), PixelFormat{raster_.format().channels, 8});
  raster_.decode(region, scale, *pixels, job_);
  return {pixels, Affine::shift(region.x, region.y).then(to_picture)};
}

const Pyramid::Level& Pyramid::decode(const Rect& area, int reduction) {
  // Cells that the picture's edge cuts are left out: their centres are not where the grid has them.
  const int left = area.x / reduction, top = area.y / reduction;
  const Size cells{std::min((area.right() + reduction - 1) / reduction, size().width / reduction) - left,
                   std::min((area.bottom() + reduction - 1) / reduction, size().height / reduction) - top};
  Plane plane({cells, {1.0 * left * reduction, 1.0 * top * reduction}, {1.0 * reduction, 1.0 * reduction}});
  const bool is_kept = kept_.pixels && reduction >= kept_scale_;
  // Where reduced decoding is only averaging, summing here saves a copy.
  const int scale = is_kept                                                    ? kept_scale_
                    : dynamic_cast<const FullSizeRaster*>(&raster_) != nullptr ? 1
                                                                               : std::min(reduction, 8);
  const int side = reduction / scale;
  const Rect region{left * side, top * side, cells.width * side, cells.height * side};
  BrightnessSums sums(plane, side);
  if (is_kept)
    sums.put(kept_.pixels->band(region, {}));
  else
    raster_.decode(region, scale, sums, job_);
  sums.average();
  return levels_.emplace_back(Level{area, reduction, std::move(plane)});
}

Plane Pyramid::sample(const Grid& grid) {
  job_.check_cancel();
  const double step = std::max(1.0, std::min(grid.step.x, grid.step.y));
  const Rect needed = pixels_under(grid, 2, size());
  const Level* best = nullptr;
  for (const Level& level : levels_) {
    const bool fits = level.reduction <= coarse_enough * step && level.area.intersected(needed) == needed;
    // Cells of half the size or less keep the grid free of aliasing.
    const auto rank = [&](const Level& one) { return 2 * one.reduction <= step ? one.reduction : -one.reduction; };
    if (fits && (best == nullptr || rank(level) > rank(*best)))
      best = &level;
  }
  if (best == nullptr) {
    // A JPEG costs nearly as much at any scale, so take at once what the next requests may need.
    constexpr double spare_cells = 12;
    constexpr std::int64_t most_pixels = 1'300'000;
    const Rect area = pixels_under(grid, spare_cells, size());
    int reduction = 1;
    while (2 * reduction <= coarse_enough * step && can_reduce(area.size(), 2 * reduction) &&
           area.size().area() > most_pixels * reduction * reduction)
      reduction *= 2;
    best = &decode(area, reduction);
  }
  while (4 * best->reduction <= step && can_reduce(best->plane.size(), 2))
    best = &levels_.emplace_back(Level{best->area, 2 * best->reduction, best->plane.halved()});
  return best->plane.resampled(grid);
}

} // namespace polyframe
