#include "codecs/raw/raw_development.h"

#include "codecs/raw/computed_raster.h"
#include "raster/srgb.h"

namespace polyframe {
namespace {

/// A table of `curve`, which takes and gives 0 to 1, for linear values that are white at `white`.
template <class Curve>
std::vector<std::uint16_t> tone_table(float white, const Curve& curve) {
  const auto sample = [&](float linear) { return static_cast<std::uint16_t>(std::lround(65535 * curve(linear))); };
  std::vector<std::uint16_t> table(0x10000, sample(1));
  for (std::size_t i = 0; i < table.size() && static_cast<float>(i) < white; ++i)
    table[i] = sample(static_cast<float>(i) / white);
  return table;
}

class Developer {
public:
  Developer(RawImage raw, Development development) : raw_(std::move(raw)), development_(std::move(development)) {}

  [[nodiscard]] Computed develop(bool half, const Job& job) const {
    const RawOptions& options = development_.options;
    const std::shared_ptr<RawData> data = raw_.unpack(job);
    Computed computed{data->develop({options.white_balance, options.demosaic, half}, job)};
    const int level = options.look == Look::bright ? computed.image.bright_white : 0xFFFF;
    const auto white = static_cast<float>(level * std::exp2(-options.exposure));
    computed.tone_curve =
        options.look == Look::linear ? tone_table(white, std::identity()) : tone_table(white, linear_to_srgb<float>);
    if (!half && computed.image.size != raw_.size)
      throw Error(ErrorKind::damaged, "the raw data does not have the size that its header gives");
    return computed;
  }

private:
  RawImage raw_;
  Development development_;
};

/// Half the size is made from each 2x2 cell of the sensor. Its edges have coloured fringes, so it serves only as
/// a step to smaller scales.
class TwoSizeRaster final : public Raster {
public:
  TwoSizeRaster(RasterPtr full, RasterPtr half)
      : Raster(full->size(), full->format()), full_(std::move(full)), half_(std::move(half)) {}

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const override {
    if (scale < 4)
      full_->decode(region, scale, out, job);
    else
      half_->decode(region, scale / 2, out, job);
  }

private:
  RasterPtr full_;
  RasterPtr half_;
};

} // namespace

RasterPtr developed_raster(const RawImage& raw, const Development& development) {
  const auto developer = std::make_shared<const Developer>(raw, development);
  const auto raster = [&](const Rect& window, bool half) {
    return computed_raster(window, {3, development.options.bits == 8 ? 8 : 16},
                           [developer, half](const Job& job) { return developer->develop(half, job); });
  };
  const Rect& window = development.window;
  if (!raw.halves)
    return raster(window, false);
  return std::make_shared<TwoSizeRaster>(
      raster(window, false), raster(Rect::of(window.size().reduced(2), {window.x / 2, window.y / 2}), true));
}

} // namespace polyframe
