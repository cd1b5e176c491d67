#include "codecs/raw/computed_raster.h"

namespace polyframe {
namespace {

void mix_row(const Computed& computed, const ColourMix mix, const std::uint16_t* from, int count, std::uint16_t* to) {
  const std::uint16_t* curve = computed.tone_curve.data();
  const std::ptrdiff_t next = computed.image.channels == 1 ? 0 : 1;
  const std::ptrdiff_t step = computed.image.pixel_step;
  for (int x = 0; x < count; ++x, from += step) {
    const float red = std::min(mix.gains[0] * static_cast<float>(from[0]), 65535.F);
    const float green = std::min(mix.gains[1] * static_cast<float>(from[next]), 65535.F);
    const float blue = std::min(mix.gains[2] * static_cast<float>(from[2 * next]), 65535.F);
    for (const auto& shares : mix.matrix)
      *to++ = curve[std::clamp(static_cast<int>(shares[0] * red + shares[1] * green + shares[2] * blue), 0, 65535)];
  }
}

void finish_row(const Computed& computed, const std::uint16_t* from, int count, std::uint16_t* to) {
  if (computed.tone_curve.empty()) {
    std::copy_n(from, count, to);
    return;
  }
  if (computed.mix) {
    mix_row(computed, *computed.mix, from, count, to);
    return;
  }
  const std::uint16_t* curve = computed.tone_curve.data();
  const std::ptrdiff_t next = computed.image.channels == 1 ? 0 : 1;
  const std::ptrdiff_t step = computed.image.pixel_step;
  for (int x = 0; x < count; ++x, from += step, to += 3) {
    to[0] = curve[from[0]];
    to[1] = curve[from[next]];
    to[2] = curve[from[2 * next]];
  }
}

class ComputedRaster final : public FullSizeRaster {
public:
  ComputedRaster(const Rect& window, PixelFormat format, std::function<Computed(const Job&)> compute)
      : FullSizeRaster(window.size(), format), corner_{window.x, window.y}, compute_(std::move(compute)) {}

private:
  /// A damaged image warns every reader, not only the one that had it computed.
  struct Result {
    Computed computed;
    std::optional<std::string> warning;
  };

  void decode_full(const Rect& region, Destination& out, const Job& job) const override {
    const std::shared_ptr<const Result> result = obtain(region, job);
    if (result->warning)
      job.warning.set(*result->warning);
    for_each_slice(region, job, [&](const Rect& slice) {
      const PixelBuffer band(slice.size(), {format().channels, 16});
      for (int y = 0; y < slice.height; ++y)
        read_row(result->computed, {corner_.x + slice.x, corner_.y + slice.y + y}, slice.width,
                 band.row<std::uint16_t>(y));
      const Point place{0, slice.y - region.y};
      if (format() == band.format()) {
        out.put(band.band(Rect::of(slice.size()), place));
        return;
      }
      PixelBuffer narrowed(slice.size(), format());
      narrowed.put(band.band(Rect::of(slice.size()), {}));
      out.put(narrowed.band(Rect::of(slice.size()), place));
    });
  }

  std::shared_ptr<const Result> obtain(const Rect& region, const Job& job) const {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<const Result> result = kept_;
    if (!result) {
      Warning warning;
      Computed computed = compute_({job.threads, job.progress, warning});
      result = std::make_shared<const Result>(Result{std::move(computed), warning.get()});
    }
    kept_ = region.right() == size().width && region.bottom() == size().height ? nullptr : result;
    return result;
  }

  /// Rounding can leave an image of half the size a pixel short, so its last row and column repeat.
  void read_row(const Computed& computed, Point start, int count, std::uint16_t* to) const {
    const LinearImage& image = computed.image;
    const std::uint16_t* row = image.samples + std::min(start.y, image.size.height - 1) * image.row_step;
    const int inside = std::clamp(image.size.width - start.x, 0, count);
    if (inside > 0)
      finish_row(computed, row + start.x * image.pixel_step, inside, to);
    for (int x = inside; x < count; ++x)
      finish_row(computed, row + (image.size.width - 1) * image.pixel_step, 1, to + x * format().channels);
  }

  Point corner_;
  std::function<Computed(const Job&)> compute_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Result> kept_;
};

} // namespace

RasterPtr computed_raster(const Rect& window, PixelFormat format, std::function<Computed(const Job&)> compute) {
  return std::make_shared<ComputedRaster>(window, format, std::move(compute));
}

} // namespace polyframe
