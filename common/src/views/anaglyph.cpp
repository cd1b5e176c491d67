#include "views/anaglyph.h"

#include <cmath>

#include "raster/srgb.h"

namespace polyframe {
namespace {

/// For each output channel, the weights of the left view's red, green and blue, then the right view's.
using Mix = std::array<std::array<float, 6>, 3>;

/// Eric Dubois's least-squares projections for LCD screens, in the order of `Glasses`.
constexpr std::array<Mix, 3> dubois_mixes{{
    {{{0.437F, 0.449F, 0.164F, -0.011F, -0.032F, -0.007F},
      {-0.062F, -0.062F, -0.024F, 0.377F, 0.761F, 0.009F},
      {-0.048F, -0.050F, -0.017F, -0.026F, -0.093F, 1.234F}}},
    {{{-0.062F, -0.158F, -0.039F, 0.529F, 0.705F, 0.024F},
      {0.284F, 0.668F, 0.143F, -0.016F, -0.015F, -0.065F},
      {-0.015F, -0.027F, 0.021F, 0.009F, 0.075F, 0.937F}}},
    {{{1.062F, -0.205F, 0.299F, -0.016F, -0.123F, -0.017F},
      {-0.026F, 0.908F, 0.068F, 0.006F, 0.062F, -0.017F},
      {-0.038F, -0.173F, 0.022F, 0.094F, 0.185F, 0.911F}}},
}};

Mix plain_mix(Anaglyph method, Glasses glasses) {
  // One eye's filter passes a single channel: the left eye's, except behind amber and blue.
  const auto lone_channel = static_cast<std::size_t>(glasses);
  const bool lone_is_left = glasses != Glasses::amber_blue;
  Mix mix{};
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const bool lone = channel == lone_channel;
    float* weights = &mix[channel][lone == lone_is_left ? 0 : 3];
    if (method == Anaglyph::gray || (method == Anaglyph::half_color && lone))
      std::ranges::copy(std::array{0.299F, 0.587F, 0.114F}, weights);
    else
      weights[channel] = 1;
  }
  return mix;
}

class AnaglyphRaster final : public Raster {
public:
  AnaglyphRaster(RasterPtr left, RasterPtr right, Anaglyph method, Glasses glasses)
      : Raster(left->size(), {3, 8}), views_{std::move(left), std::move(right)},
        mix_(method == Anaglyph::dubois ? dubois_mixes.at(static_cast<std::size_t>(glasses))
                                        : plain_mix(method, glasses)) {
    const bool in_linear_light = method == Anaglyph::dubois;
    for (std::size_t i = 0; i < decoded_.size(); ++i) {
      const double value = static_cast<double>(i) / 255;
      decoded_[i] = static_cast<float>((in_linear_light ? srgb_to_linear(value) : value) * top);
    }
    for (std::size_t i = 0; i < encoded_.size(); ++i) {
      const double value = (static_cast<double>(i) + 0.5) / top;
      encoded_[i] = static_cast<std::uint8_t>(std::lround(255 * (in_linear_light ? linear_to_srgb(value) : value)));
    }
  }

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const override {
    for_each_slice(region, 1 << 20, [&](const Rect& slice) {
      std::array<PixelBuffer, 2> eyes{PixelBuffer(slice.size(), format()), PixelBuffer(slice.size(), format())};
      parallel_for(2, job.sized_for(2 * slice.size().area() * scale * scale).threads,
                   [&](std::size_t eye) { views_[eye]->decode(slice, scale, eyes[eye], job.with_threads(1)); });
      for_each_slice(Rect::of(slice.size()), job, [&](const Rect& rows) {
        combine(eyes[0].row(rows.y), eyes[1].row(rows.y), rows.size().area());
        out.put(eyes[0].band(rows, {0, slice.y - region.y + rows.y}));
      });
    });
  }

private:
  static constexpr int top = 255 * 32;

  /// The result replaces the left view.
  void combine(std::uint8_t* left, const std::uint8_t* right, std::int64_t count) const {
    const Mix mix = mix_;
    for (; count > 0; --count, left += 3, right += 3) {
      const std::array<float, 6> in{decoded_[left[0]],  decoded_[left[1]],  decoded_[left[2]],
                                    decoded_[right[0]], decoded_[right[1]], decoded_[right[2]]};
      for (std::size_t channel = 0; channel < 3; ++channel) {
        float sum = 0;
        for (std::size_t i = 0; i < in.size(); ++i)
          sum += mix[channel][i] * in[i];
        left[channel] = encoded_[std::clamp(static_cast<int>(sum), 0, top)];
      }
    }
  }

  std::array<RasterPtr, 2> views_;
  Mix mix_;
  std::array<float, 256> decoded_{};
  std::array<std::uint8_t, top + 1> encoded_{};
};

} // namespace

RasterPtr anaglyph_raster(RasterPtr left, RasterPtr right, Anaglyph method, Glasses glasses) {
  return std::make_shared<AnaglyphRaster>(std::move(left), std::move(right), method, glasses);
}

} // namespace polyframe
