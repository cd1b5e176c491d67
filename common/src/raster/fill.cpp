#include "raster/fill.h"

#include <cmath>

namespace polyframe {
namespace {

void fill_channel(PixelBuffer& pixels, int channel, const PixelBuffer& unknown) {
  const auto [width, height] = pixels.size();
  const auto sample = [&](int i) -> std::uint16_t& {
    return pixels.row<std::uint16_t>(0)[i * pixels.format().channels + channel];
  };
  std::vector<float> values(pixels.size().area());
  std::vector<int> open;
  double sum = 0;
  for (int i = 0; i < std::ssize(values); ++i)
    if (unknown.row(0)[i] != 0)
      open.push_back(i);
    else
      sum += values[i] = sample(i);
  for (const int i : open)
    values[i] = static_cast<float>(sum / static_cast<double>(std::max<std::size_t>(values.size() - open.size(), 1)));

  // Each becomes the mean of its neighbours. Overshooting lets that settle in as many rounds as the hole is wide.
  constexpr float overshoot = 1.85F;
  for (int round = 0; round < 2 * std::max(width, height); ++round)
    for (const int i : open) {
      const int x = i % width, y = i / width;
      const float around = values[x > 0 ? i - 1 : i] + values[x + 1 < width ? i + 1 : i] +
                           values[y > 0 ? i - width : i] + values[y + 1 < height ? i + width : i];
      values[i] += overshoot * (around / 4 - values[i]);
    }
  for (const int i : open)
    sample(i) = static_cast<std::uint16_t>(std::lround(std::clamp(values[i], 0.F, 65535.F)));
}

template <class Sample>
void blend_samples(PixelBuffer& pixels, const PixelBuffer& over, const PixelBuffer& mask) {
  const int channels = pixels.format().channels;
  Sample* to = pixels.row<Sample>(0);
  const Sample* from = over.row<Sample>(0);
  for (const int share : mask.bytes())
    for (int channel = 0; channel < channels; ++channel, ++to, ++from)
      *to = static_cast<Sample>((*to * (255 - share) + *from * share + 127) / 255);
}

} // namespace

void fill_smoothly(PixelBuffer& pixels, const PixelBuffer& unknown) {
  for (int channel = 0; channel < pixels.format().channels; ++channel)
    fill_channel(pixels, channel, unknown);
}

void blend(PixelBuffer& pixels, const PixelBuffer& over, const PixelBuffer& mask) {
  (pixels.format().bits == 8 ? blend_samples<std::uint8_t> : blend_samples<std::uint16_t>)(pixels, over, mask);
}

} // namespace polyframe
