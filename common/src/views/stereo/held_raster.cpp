#include "views/stereo/held_raster.h"

#include <cstring>

#include "platform/wide_vectors.h"

namespace polyframe {
namespace {

void hand_over(const PixelBuffer& pixels, const Rect& region, Destination& out, const Job& job) {
  for_each_slice(region, job, [&](const Rect& rows) { out.put(pixels.band(rows, {0, rows.y - region.y})); });
}

class HeldRaster final : public Raster {
public:
  HeldRaster(const RasterPtr& picture, const Job& job)
      : Raster(picture->size(), picture->format()), picture_(picture), pixels_(size(), format()) {
    picture->decode(Rect::of(size()), 1, pixels_, job);
  }

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const override {
    if (scale == 1)
      hand_over(pixels_, region, out, job);
    else
      picture_->decode(region, scale, out, job);
  }

  [[nodiscard]] const PixelBuffer& pixels() const { return pixels_; }

private:
  RasterPtr picture_;
  PixelBuffer pixels_;
};

/// Averages squares of `scale` RGB pixels, and leaves out those that the edge cuts.
template <int scale>
void shrink_into(const PixelBuffer& from, const PixelBuffer& to) {
  constexpr std::ptrdiff_t channels = 3;
  const std::ptrdiff_t width = to.size().width, samples = width * scale * channels;
  std::vector<std::uint16_t> columns(samples);
  std::vector<std::uint8_t> means(samples);
  for (int y = 0; y < to.size().height; ++y) {
    std::copy_n(from.row(y * scale), samples, columns.begin());
    for (int i = 1; i < scale; ++i)
      std::transform(columns.begin(), columns.end(), from.row(y * scale + i), columns.begin(), std::plus<>());
    // A mean at every sample takes fewer steps with vectors than picking the right ones first.
    const std::uint16_t* column = columns.data();
    std::uint8_t* mean = means.data();
    for (std::ptrdiff_t x = 0; x < samples - (scale - 1) * channels; ++x) {
      std::uint16_t sum = scale * scale / 2;
      for (int i = 0; i < scale; ++i)
        sum += column[x + i * channels];
      mean[x] = static_cast<std::uint8_t>(sum / (scale * scale));
    }
    std::uint8_t* row = to.row(y);
    for (std::ptrdiff_t x = 0; x < width; ++x)
      std::memcpy(row + x * channels, mean + x * scale * channels, channels);
  }
}

class SketchRaster final : public FullSizeRaster {
public:
  SketchRaster(Size size, PixelFormat format) : FullSizeRaster(size, format), pixels_(size, format) {}

  [[nodiscard]] PixelBuffer& pixels() { return pixels_; }

private:
  void decode_full(const Rect& region, Destination& out, const Job& job) const override {
    hand_over(pixels_, region, out, job);
  }

  PixelBuffer pixels_;
};

} // namespace

RasterPtr held_raster(const RasterPtr& picture, const Job& job) {
  Warning warning;
  const RasterPtr held = std::make_shared<HeldRaster>(picture, Job{job.threads, job.progress, warning});
  return warning.get() ? picture : held;
}

Sketch sketch_of(const RasterPtr& picture, Point corner, int scale, const Job& job) {
  const auto* held = dynamic_cast<const HeldRaster*>(picture.get());
  if (held != nullptr && scale == 1)
    return {picture};
  const Size size{std::max(1, picture->size().width / scale), std::max(1, picture->size().height / scale)};
  const auto sketch = std::make_shared<SketchRaster>(size, picture->format());
  if (held != nullptr && picture->format().channels == 3 && scale <= 4) {
    with_wide_vectors([&] {
      scale == 2 ? shrink_into<2>(held->pixels(), sketch->pixels()) : shrink_into<4>(held->pixels(), sketch->pixels());
    });
    return {sketch};
  }
  picture->decode(Rect::of(size), scale, sketch->pixels(), job);
  return {sketch, {corner.x % scale, corner.y % scale}}; // A reduced decode starts at a whole reduced pixel.
}

} // namespace polyframe
