#include "views/combined.h"

namespace polyframe {
namespace {

class InterlacedRaster final : public CombinedRaster {
public:
  InterlacedRaster(const RasterPtr& left, const RasterPtr& right, Point down)
      : CombinedRaster(left, right, std::max(left->format().channels, right->format().channels)), down_(down) {}

private:
  void combine(std::uint8_t* left, const std::uint8_t* right, const Rect& area, int scale) const override {
    const std::ptrdiff_t pixel = format().pixel_bytes(), stride = area.width * pixel;
    if (scale > 1) { // A reduced pixel holds lines of both.
      std::transform(left, left + area.height * stride, right, left,
                     [](int a, int b) { return static_cast<std::uint8_t>((a + b + 1) / 2); });
      return;
    }
    const auto first_odd = [](int start, int length, int direction) {
      return 1 - (direction > 0 ? start : length - 1 - start) % 2;
    };
    if (down_.y != 0)
      for (int y = first_odd(area.y, size().height, down_.y); y < area.height; y += 2)
        std::copy_n(right + y * stride, stride, left + y * stride);
    else
      for (int y = 0; y < area.height; ++y)
        for (int x = first_odd(area.x, size().width, down_.x); x < area.width; x += 2)
          std::copy_n(right + y * stride + x * pixel, pixel, left + y * stride + x * pixel);
  }

  Point down_;
};

} // namespace

void CombinedRaster::decode(const Rect& region, int scale, Destination& out, const Job& job) const {
  std::array<std::optional<PixelBuffer>, 2> eyes;
  for_each_slice(region, 1 << 20, [&](const Rect& slice) {
    // The first slice is the largest.
    const auto buffer = [&](std::size_t eye) {
      return eyes[eye] ? &*eyes[eye] : &eyes[eye].emplace(slice.size(), format());
    };
    const std::array pixels{buffer(0), buffer(1)};
    parallel_for(2, job.sized_for(2 * slice.size().area() * scale * scale).threads,
                 [&](std::size_t eye) { views_[eye]->decode(slice, scale, *pixels[eye], job.with_threads(1)); });
    for_each_slice(Rect::of(slice.size()), job, [&](const Rect& rows) {
      combine(pixels[0]->row(rows.y), pixels[1]->row(rows.y), rows.moved(slice.x, slice.y), scale);
      out.put(pixels[0]->band(rows, {0, slice.y - region.y + rows.y}));
    });
  });
}

RasterPtr interlaced_raster(const RasterPtr& left, const RasterPtr& right, Point down) {
  return std::make_shared<InterlacedRaster>(left, right, down);
}

} // namespace polyframe
