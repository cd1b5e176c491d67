#include "raster/resample.h"

#include <cmath>

#include "platform/wide_vectors.h"

namespace polyframe {
namespace {

struct Taps {
  int first = 0;
  std::vector<float> weights;
};

Taps taps_for(int position, int from_length, int to_length) {
  const double ratio = static_cast<double>(from_length) / to_length;
  const double reach = std::max(ratio, 1.0);
  const double centre = (position + 0.5) * ratio - 0.5;
  Taps taps{std::max(0, static_cast<int>(std::ceil(centre - reach)))};
  float total = 0;
  for (int i = taps.first; i < from_length && i < centre + reach; ++i)
    total += taps.weights.emplace_back(static_cast<float>(1 - std::abs(i - centre) / reach));
  for (float& weight : taps.weights)
    weight /= total;
  return taps;
}

} // namespace

Pixels resample(const PixelBuffer& source, Size size) {
  const int channels = source.format().channels;
  auto result = std::make_unique<PixelBuffer>(size, source.format());
  std::vector<Taps> columns;
  columns.reserve(size.width);
  for (int x = 0; x < size.width; ++x)
    columns.push_back(taps_for(x, source.size().width, size.width));

  std::vector<float> row(source.stride());
  for (int y = 0; y < size.height; ++y) {
    std::ranges::fill(row, 0.F);
    const Taps rows = taps_for(y, source.size().height, size.height);
    with_wide_vectors([&] {
      for (int from = rows.first; const float weight : rows.weights)
        std::transform(row.begin(), row.end(), source.row(from++), row.begin(),
                       [weight](float sum, std::uint8_t sample) { return sum + weight * static_cast<float>(sample); });
    });
    std::uint8_t* to = result->row(y);
    for (const Taps& taps : columns)
      for (int channel = 0; channel < channels; ++channel) {
        float sum = 0.5F;
        for (std::size_t i = 0; i < taps.weights.size(); ++i)
          sum += taps.weights[i] * row[(taps.first + i) * channels + channel];
        *to++ = static_cast<std::uint8_t>(std::min(sum, 255.F));
      }
  }
  return result;
}

} // namespace polyframe
