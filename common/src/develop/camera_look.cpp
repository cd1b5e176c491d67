#include "develop/camera_look.h"

#include "raster/srgb.h"

namespace polyframe {
namespace {

/// Both pictures are reduced to about this many pixels along their longer side.
constexpr int sketch_side = 192;

/// The means of square blocks. `value` takes a pixel and a channel.
template <class Value>
AreaMeans block_means(Size size, int block, const Value& value) {
  const Size reduced{size.width / block, size.height / block};
  const float share = 1.F / static_cast<float>(block * block);
  std::vector<Rgb> means(reduced.area());
  for (int y = 0; y < reduced.height * block; ++y)
    for (int x = 0; x < reduced.width; ++x) {
      Rgb sum{};
      for (int column = x * block; column < (x + 1) * block; ++column)
        sum = {sum[0] + value(column, y, 0), sum[1] + value(column, y, 1), sum[2] + value(column, y, 2)};
      for (std::size_t channel = 0; channel < 3; ++channel)
        means[y / block * reduced.width + x][channel] += share * sum[channel];
    }
  return {reduced, means};
}

int block_for(Size size) {
  return std::clamp(std::max(size.width, size.height) / sketch_side, 1, std::min(size.width, size.height));
}

/// Averages on the eye's scale, as a preview's pixels do.
AreaMeans sketch_of(const LinearImage& image) {
  std::vector<float> roots(0x4000);
  for (std::size_t i = 0; i < roots.size(); ++i)
    roots[i] = RootScale::of(static_cast<float>(i) / static_cast<float>(roots.size() - 1));
  const int next = image.channels == 1 ? 0 : 1;
  return block_means(image.size, block_for(image.size), [&](int x, int y, int channel) {
    return roots[image.samples[y * image.row_step + x * image.pixel_step + channel * next] >> 2];
  });
}

/// The preview, turned to lie as the raw picture does. Nothing if it is damaged.
std::optional<AreaMeans> sketch_of(const Previews::Preview& preview, int picture_orientation, const Job& job) {
  const Size full = preview.pixels->size();
  int scale = 8;
  while (scale > 1 && std::max(full.width, full.height) / scale < sketch_side / 2)
    scale /= 2;
  PixelBuffer pixels(full.reduced(scale), {3, 8});
  Warning damage;
  try {
    preview.pixels->decode(Rect::of(pixels.size()), scale, pixels, {1, job.progress, damage});
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::io || error.kind() == ErrorKind::cancelled)
      throw;
    damage.set(error.what());
  }
  if (damage.get())
    return std::nullopt;
  const Size size = upright_size(upright_size(pixels.size(), preview.orientation), picture_orientation);
  const Affine to_stored =
      Affine::upright(size, picture_orientation).then(Affine::upright(pixels.size(), preview.orientation).inverse());
  return block_means(size, block_for(size), [&](int x, int y, int channel) {
    const Position at = to_stored({x + 0.5, y + 0.5});
    return static_cast<float>(pixels.row(static_cast<int>(at.y))[3 * static_cast<int>(at.x) + channel]) / 255;
  });
}

/// The camera's matrix and balance, or else the balance that gives the picture the preview's mean colour.
ColourMix expected_mix(const Camera& camera, std::span<const ColourPair> pairs) {
  ColourMix mix;
  mix.matrix = camera.to_srgb.value_or(mix.matrix);
  if (camera.as_shot && std::ranges::min(std::span(*camera.as_shot).first(3)) > 0) {
    std::copy_n(camera.as_shot->begin(), 3, mix.gains.begin());
    return mix;
  }
  const Multipliers daylight = camera.daylight.value_or(Multipliers{1, 1, 1, 1});
  const float dark = 0.002F * static_cast<float>(pairs.size()); // Where there is no light, daylight decides.
  for (std::size_t channel = 0; channel < 3; ++channel) {
    float raw = dark * daylight[1] / daylight[channel];
    float shown = dark;
    for (const ColourPair& pair : pairs) {
      raw += pair.raw[channel];
      shown += srgb_to_linear(pair.shown[channel]);
    }
    mix.gains[channel] = shown / raw;
  }
  return mix;
}

} // namespace

std::optional<CameraLook> find_camera_look(const RawImage& raw, RawData& data, const Previews& previews,
                                           const Job& job) {
  Recipe recipe{.demosaic = Demosaic::linear, .half = raw.halves, .sensor_colours = data.is_rgb()};
  if (data.is_rgb())
    recipe.balance = {WhiteBalance::Mode::multipliers, {1, 1, 1, 1}};
  const LinearImage image = data.develop(recipe, job);
  const AreaMeans picture = sketch_of(image);
  const double scale = 1.0 * image.size.width / raw.size.width / block_for(image.size);
  const Rect& area = previews.area;

  for (const Previews::Preview& preview : previews.largest_first) {
    const std::optional<AreaMeans> shown = sketch_of(preview, previews.picture_orientation, job);
    if (!shown)
      continue;
    std::vector<ColourPair> pairs =
        pair_colours(picture, {scale * area.x, scale * area.y}, {scale * area.width, scale * area.height}, *shown);
    if (pairs.size() < 50)
      continue;
    for (ColourPair& pair : pairs)
      std::ranges::transform(pair.raw, pair.raw.begin(), RootScale::linear);
    const FittedLook fitted =
        fit_look(pairs, data.is_rgb() ? expected_mix(raw.camera.value_or(Camera{}), pairs) : ColourMix{});
    constexpr double furthest = 12; // Real files stay under 5.
    if (fitted.distance < furthest)
      return fitted.look;
  }
  return std::nullopt;
}

} // namespace polyframe
