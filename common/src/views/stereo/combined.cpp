#include "views/stereo/combined.h"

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
  std::vector<Rect> slices;
  for_each_slice(region, 1 << 19, [&](const Rect& slice) { slices.push_back(slice); });
  std::array<std::array<std::optional<PixelBuffer>, 2>, 2> buffers; // Of the eyes, for even and odd slices.
  // One slice is combined while the next is decoded, by whichever thread ends its eye first.
  for (std::size_t next = 0; next <= slices.size(); ++next) {
    const std::size_t eyes = next < slices.size() ? 2 : 0;
    std::vector<Rect> pieces;
    if (next > 0)
      for_each_slice(slices[next - 1], 40'000, [&](const Rect& piece) { pieces.push_back(piece); });
    const auto decode_eye = [&](std::size_t eye) {
      std::optional<PixelBuffer>& pixels = buffers[next % 2][eye];
      if (!pixels)
        pixels.emplace(slices[next].size(), format()); // No later slice is larger.
      views_[eye]->decode(slices[next], scale, *pixels, job.with_threads(1));
    };
    const auto combine_piece = [&](const Rect& piece) {
      auto& [left, right] = buffers[(next - 1) % 2];
      const Rect rows{0, piece.y - slices[next - 1].y, piece.width, piece.height};
      combine(left->row(rows.y), right->row(rows.y), piece, scale);
      out.put(left->band(rows, {0, piece.y - region.y}));
    };
    job.check_cancel();
    parallel_for(eyes + pieces.size(), job.sized_for(2 * region.size().area() * scale * scale).threads,
                 [&](std::size_t task) { task < eyes ? decode_eye(task) : combine_piece(pieces[task - eyes]); });
  }
}

RasterPtr interlaced_raster(const RasterPtr& left, const RasterPtr& right, Point down) {
  return std::make_shared<InterlacedRaster>(left, right, down);
}

} // namespace polyframe
