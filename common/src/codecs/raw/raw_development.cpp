#include "codecs/raw/raw_development.h"

#include <cmath>

#include "raster/srgb.h"

namespace polyframe {
namespace {

class ComputedRaster final : public FullSizeRaster {
public:
  ComputedRaster(Size size, int channels, std::function<LinearImage(const Job&)> compute)
      : FullSizeRaster(size, {channels, 16}), compute_(std::move(compute)) {}

private:
  void decode_full(const Rect& region, Destination& out, const Job& job) const override {
    const std::shared_ptr<const LinearImage> image = obtain(region, job);
    for_each_slice(region, job, [&](const Rect& slice) {
      const PixelBuffer band(slice.size(), format());
      for (int y = 0; y < slice.height; ++y)
        copy_row(*image, {slice.x, slice.y + y}, slice.width, band.row<std::uint16_t>(y));
      out.put(band.band(Rect::of(slice.size()), {0, slice.y - region.y}));
    });
  }

  std::shared_ptr<const LinearImage> obtain(const Rect& region, const Job& job) const {
    const std::lock_guard lock(mutex_);
    auto image = kept_ ? kept_ : std::make_shared<const LinearImage>(compute_(job));
    kept_ = region.right() == size().width && region.bottom() == size().height ? nullptr : image;
    return image;
  }

  void copy_row(const LinearImage& image, Point start, int count, std::uint16_t* to) const {
    const std::uint16_t* from = image.samples + start.y * image.row_step + start.x * image.pixel_step;
    const std::uint16_t* curve = image.tone_curve.data();
    const std::ptrdiff_t next = image.channels == 1 ? 0 : 1;
    if (image.tone_curve.empty()) {
      std::copy_n(from, count, to);
      return;
    }
    for (int x = 0; x < count; ++x, from += image.pixel_step, to += 3) {
      to[0] = curve[from[0]];
      to[1] = curve[from[next]];
      to[2] = curve[from[2 * next]];
    }
  }

  std::function<LinearImage(const Job&)> compute_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const LinearImage> kept_;
};

} // namespace

std::vector<std::uint16_t> srgb_curve(std::span<const Histogram> channels, std::int64_t pixel_count) {
  std::size_t white = 32;
  for (const Histogram& counts : channels) {
    std::size_t level = counts.size() - 1;
    for (std::int64_t above = counts[level]; level > white && above <= pixel_count / 100;)
      above += counts[--level];
    white = level;
  }
  std::vector<std::uint16_t> curve(0x10000, 0xFFFF);
  for (std::size_t i = 0; i < white << 3; ++i) {
    const float linear = static_cast<float>(i) / static_cast<float>(white << 3);
    curve[i] = static_cast<std::uint16_t>(std::lround(65535 * linear_to_srgb(linear)));
  }
  return curve;
}

RasterPtr computed_raster(Size size, int channels, std::function<LinearImage(const Job&)> compute) {
  return std::make_shared<ComputedRaster>(size, channels, std::move(compute));
}

} // namespace polyframe
