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

/// A window of computed pixels, which takes the last steps as it is read.
class FinishingRaster final : public FullSizeRaster {
public:
  FinishingRaster(const Computed& computed, const Rect& window, PixelFormat format)
      : FullSizeRaster(window.size(), format), computed_(computed), corner_{window.x, window.y} {}

private:
  void decode_full(const Rect& region, Destination& out, const Job&) const override {
    const Rect all = Rect::of(region.size());
    const PixelBuffer band(region.size(), {format().channels, 16});
    for (int y = 0; y < region.height; ++y)
      read_row({corner_.x + region.x, corner_.y + region.y + y}, region.width, band.row<std::uint16_t>(y));
    if (format() == band.format()) {
      out.put(band.band(all, {}));
      return;
    }
    PixelBuffer narrowed(region.size(), format());
    narrowed.put(band.band(all, {}));
    out.put(narrowed.band(all, {}));
  }

  /// Rounding can leave an image of half the size a pixel short, so its last row and column repeat.
  void read_row(Point start, int count, std::uint16_t* to) const {
    const LinearImage& image = computed_.image;
    const std::uint16_t* row = image.samples + std::min(start.y, image.size.height - 1) * image.row_step;
    const int inside = std::clamp(image.size.width - start.x, 0, count);
    if (inside > 0)
      finish_row(computed_, row + start.x * image.pixel_step, inside, to);
    for (int x = inside; x < count; ++x)
      finish_row(computed_, row + (image.size.width - 1) * image.pixel_step, 1, to + x * format().channels);
  }

  const Computed& computed_;
  Point corner_;
};

class ComputedRaster final : public Raster {
public:
  ComputedRaster(const Rect& window, PixelFormat format, std::function<Computed(const Job&)> compute)
      : Raster(window.size(), format), window_(window), compute_(std::move(compute)) {}

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const override {
    const Size reduced = size().reduced(scale);
    const auto result = obtain(region.right() == reduced.width && region.bottom() == reduced.height, job);
    if (result->warning)
      job.warning.set(*result->warning);
    const FinishingRaster finishing(result->computed, window_, format());
    // The work goes by the pixels that are read, so each row counts as wide as all of those.
    for_each_slice({0, region.y, region.width * scale * scale, region.height}, job, [&](const Rect& rows) {
      MovedDestination place(out, {0, rows.y - region.y});
      finishing.decode({region.x, rows.y, region.width, rows.height}, scale, place, job);
    });
  }

private:
  /// A damaged image warns every reader, not only the one that had it computed.
  struct Result {
    Computed computed;
    std::optional<std::string> warning;
  };

  std::shared_ptr<const Result> obtain(bool last_read, const Job& job) const {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<const Result> result = kept_;
    if (!result) {
      Warning warning;
      Computed computed = compute_({job.threads, job.progress, warning});
      result = std::make_shared<const Result>(Result{std::move(computed), warning.get()});
    }
    kept_ = last_read ? nullptr : result;
    return result;
  }

  Rect window_;
  std::function<Computed(const Job&)> compute_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Result> kept_;
};

} // namespace

RasterPtr computed_raster(const Rect& window, PixelFormat format, std::function<Computed(const Job&)> compute) {
  return std::make_shared<ComputedRaster>(window, format, std::move(compute));
}

} // namespace polyframe
