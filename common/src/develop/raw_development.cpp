#include "develop/raw_development.h"

#include "develop/camera_look.h"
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
    const Recipe recipe{options.white_balance, options.demosaic, half};
    const std::optional<CameraLook> look = camera_look(*data, job);
    Computed computed = look ? develop_as(*look, *data, recipe, job) : develop_plainly(*data, recipe, job);
    if (!half && computed.image.size != raw_.size)
      throw Error(ErrorKind::damaged, "the raw data does not have the size that its header gives");
    return computed;
  }

private:
  [[nodiscard]] float exposed(int white) const {
    return static_cast<float>(white * std::exp2(-development_.options.exposure));
  }

  [[nodiscard]] Computed develop_plainly(RawData& data, const Recipe& recipe, const Job& job) const {
    const Look look = development_.options.look;
    LinearImage image = data.develop(recipe, job);
    const float white = exposed(look == Look::bright ? image.bright_white : 0xFFFF);
    return {std::move(image),
            look == Look::linear ? tone_table(white, std::identity()) : tone_table(white, linear_to_srgb<float>)};
  }

  /// A balance that the user chose takes the place of the look's own.
  [[nodiscard]] Computed develop_as(const CameraLook& look, RawData& data, Recipe recipe, const Job& job) const {
    ColourMix mix = look.mix;
    const bool own_balance = recipe.balance.mode == WhiteBalance::Mode::camera;
    recipe.sensor_colours = data.is_rgb();
    // Interpolation works best on balanced values.
    if (own_balance && data.is_rgb())
      recipe.balance = {WhiteBalance::Mode::multipliers, {mix.gains[0], mix.gains[1], mix.gains[2], mix.gains[1]}};
    if (!own_balance || data.is_rgb())
      mix.gains = {1, 1, 1};
    return {data.develop(recipe, job), tone_table(exposed(0xFFFF), look.curve), mix};
  }

  /// Fitted once, for every size.
  [[nodiscard]] std::optional<CameraLook> camera_look(RawData& data, const Job& job) const {
    if (development_.options.look != Look::camera || development_.previews.largest_first.empty())
      return std::nullopt;
    const std::lock_guard lock(mutex_);
    if (!searched_)
      look_ = find_camera_look(raw_, data, development_.previews, job);
    searched_ = true;
    if (!look_)
      job.warning.set("look=camera finds no preview that is whole and shows the picture, so the look is neutral");
    return look_;
  }

  RawImage raw_;
  Development development_;
  mutable std::mutex mutex_;
  mutable bool searched_ = false;
  mutable std::optional<CameraLook> look_;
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
