#include "views/stereo/anaglyph.h"

#include <cmath>
#include <cstring>

#include "platform/wide_vectors.h"
#include "raster/srgb.h"
#include "views/stereo/combined.h"
#include "views/stereo/lanes.h"

namespace polyframe {
namespace {

/// For each output channel, the weights of the left view's red, green and blue, then the right view's.
using Mix = std::array<std::array<float, 6>, 3>;

/// Eric Dubois's least-squares projections for LCD screens.
constexpr Mix dubois_red_cyan{{{0.437F, 0.449F, 0.164F, -0.011F, -0.032F, -0.007F},
                               {-0.062F, -0.062F, -0.024F, 0.377F, 0.761F, 0.009F},
                               {-0.048F, -0.050F, -0.017F, -0.026F, -0.093F, 1.234F}}};
constexpr Mix dubois_green_magenta{{{-0.062F, -0.158F, -0.039F, 0.529F, 0.705F, 0.024F},
                                    {0.284F, 0.668F, 0.143F, -0.016F, -0.015F, -0.065F},
                                    {-0.015F, -0.027F, 0.021F, 0.009F, 0.075F, 0.937F}}};
constexpr Mix dubois_amber_blue{{{1.062F, -0.205F, 0.299F, -0.016F, -0.123F, -0.017F},
                                 {-0.026F, 0.908F, 0.068F, 0.006F, 0.062F, -0.017F},
                                 {-0.038F, -0.173F, 0.022F, 0.094F, 0.185F, 0.911F}}};

struct Filters {
  std::size_t lone_channel; ///< One eye's filter passes this channel alone.
  bool lone_is_left;
  Mix dubois;
};

Filters filters_of(Glasses glasses) {
  if (glasses == Glasses::green_magenta)
    return {1, true, dubois_green_magenta};
  return glasses == Glasses::amber_blue ? Filters{2, false, dubois_amber_blue} : Filters{0, true, dubois_red_cyan};
}

Mix anaglyph_mix(Anaglyph method, Glasses glasses) {
  const auto [lone_channel, lone_is_left, dubois] = filters_of(glasses);
  if (method == Anaglyph::dubois)
    return dubois;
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

class AnaglyphRaster final : public CombinedRaster {
public:
  AnaglyphRaster(RasterPtr left, RasterPtr right, Anaglyph method, Glasses glasses)
      : CombinedRaster(std::move(left), std::move(right), 3) {
    const bool in_linear_light = method == Anaglyph::dubois;
    const Mix weights = anaglyph_mix(method, glasses);
    for (std::size_t level = 0; level < 256; ++level) {
      const double value = static_cast<double>(level) / 255;
      const auto light = static_cast<float>((in_linear_light ? srgb_to_linear(value) : value) * top);
      for (std::size_t i = 0; i < shares_.size(); ++i)
        shares_[i][level] = Lanes{weights[0][i], weights[1][i], weights[2][i], 0} * light;
    }
    for (int i = 0; i <= top; ++i) {
      const double value = (i + 0.5) / top;
      encoded_[top + i] =
          static_cast<std::uint8_t>(std::lround(255 * (in_linear_light ? linear_to_srgb(value) : value)));
    }
    std::fill_n(encoded_.begin(), top, encoded_[top]);
    std::fill(encoded_.begin() + 2 * top, encoded_.end(), encoded_[2 * top]);
  }

private:
  static constexpr int top = 255 * 32;

  void combine(std::uint8_t* left, const std::uint8_t* right, const Rect& area, int /*scale*/) const override {
    with_wide_vectors([&] { mix(left, right, area.size().area()); });
  }

  /// Sums wait in memory, since taking numbers out of a vector one by one is slower.
  void mix(std::uint8_t* left, const std::uint8_t* right, std::int64_t pixels) const {
    constexpr std::int64_t batch = 256;
    std::array<int, 3 * batch + 1> sums;
    const std::uint8_t* encoded = &encoded_[top];
    for (; pixels > 0; pixels -= batch, left += 3 * batch, right += 3 * batch) {
      const std::int64_t samples = 3 * std::min(batch, pixels);
#pragma GCC unroll 4
      for (std::int64_t i = 0; i < samples; i += 3) {
        const Lanes sum = shares_[0][left[i]] + shares_[1][left[i + 1]] + shares_[2][left[i + 2]] +
                          shares_[3][right[i]] + shares_[4][right[i + 1]] + shares_[5][right[i + 2]];
        const WholeLanes light = __builtin_convertvector(sum, WholeLanes);
        std::memcpy(&sums[i], &light, sizeof light);
      }
#pragma GCC unroll 8
      for (std::int64_t i = 0; i < samples; ++i)
        left[i] = encoded[sums[i]];
    }
  }

  /// What each level of each of the six channels adds to red, green and blue.
  std::array<std::array<Lanes, 256>, 6> shares_{};
  /// For sums from -`top` to 2 * `top`, which no mix leaves, so that none needs clamping.
  std::array<std::uint8_t, 3 * top + 1> encoded_{};
};

} // namespace

RasterPtr anaglyph_raster(RasterPtr left, RasterPtr right, Anaglyph method, Glasses glasses) {
  return std::make_shared<AnaglyphRaster>(std::move(left), std::move(right), method, glasses);
}

} // namespace polyframe
