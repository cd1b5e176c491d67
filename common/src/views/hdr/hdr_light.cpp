#include "views/hdr/hdr_light.h"

#include <bit>
#include <cstring>
#include <vector>

#include "raster/bt2100.h"

namespace polyframe::hdr {
namespace {

/// A curve from 0 to 1, looked up by the leading bits of a float, so that steps are fine where light is dim.
/// With 4,096 steps a stop, a 16-bit signal is off by 2 at most.
template <class Value>
class CurveTable {
public:
  explicit CurveTable(double (*curve)(double)) : values_(stops * steps + 1) {
    const auto exact = [&](std::uint32_t index) {
      return curve(std::bit_cast<float>(first + (index << shift)) - dimmest);
    };
    constexpr std::uint32_t span = 32; // Straight lines are as good, and much quicker.
    for (std::uint32_t start = 0; start < stops * steps; start += span) {
      const double from = exact(start);
      const double slope = (exact(start + span) - from) / span;
      for (std::uint32_t i = 0; i <= span; ++i)
        values_[start + i] = static_cast<Value>(from + slope * i + (std::is_integral_v<Value> ? 0.5 : 0));
    }
  }

  /// What lies outside 0 to 1 is clipped.
  [[nodiscard]] static std::int32_t index_of(float light) {
    const std::int32_t bits = std::bit_cast<std::int32_t>(std::max(light, 0.F) + dimmest);
    return std::min<std::int32_t>((bits - std::int32_t{first} + (1 << shift) / 2) >> shift, stops * steps);
  }
  [[nodiscard]] const Value* values() const { return values_.data(); }

private:
  static constexpr std::uint32_t stops = 28, shift = 11, steps = 1 << (23 - shift);
  static constexpr float dimmest = 1.F / (1 << stops);
  static constexpr auto first = std::bit_cast<std::uint32_t>(dimmest);

  std::vector<Value> values_;
};

using SignalTable = CurveTable<std::uint16_t>;

double peak_of(Transfer transfer) {
  return (transfer == Transfer::pq ? bt2100::pq_nits : bt2100::hlg_nits) / bt2100::white_nits;
}

const SignalTable& signal_table(Transfer transfer) {
  if (transfer == Transfer::pq) {
    static const SignalTable pq([](double light) { return 65535 * bt2100::pq_signal(light); });
    return pq;
  }
  static const SignalTable hlg([](double light) { return 65535 * bt2100::hlg_signal(light); });
  return hlg;
}

/// Undoes what the reference display will do.
void to_scene_light(Light& light, int count) {
  static const CurveTable<float> factors(
      [](double luminance) { return std::pow(std::max(luminance, 1e-9), 1 / bt2100::hlg_gamma - 1); });
  const auto weight = [](int channel) {
    return static_cast<float>(bt2100::luminance[channel] / peak_of(Transfer::hlg));
  };
  for (int i = 0; i < count; ++i) {
    const float luminance = weight(0) * light[0][i] + weight(1) * light[1][i] + weight(2) * light[2][i];
    const float factor = factors.values()[CurveTable<float>::index_of(luminance)];
    for (Run& channel : light)
      channel[i] *= factor;
  }
}

template <class Sample>
void store_pixel(std::uint8_t* row, int x, Sample red, Sample green, Sample blue) {
  std::memcpy(row + 3 * x * sizeof(Sample), &red, sizeof red);
  std::memcpy(row + (3 * x + 1) * sizeof(Sample), &green, sizeof green);
  std::memcpy(row + (3 * x + 2) * sizeof(Sample), &blue, sizeof blue);
}

} // namespace

void convert(Light& light, int count, const RgbMatrix& matrix) {
  std::array<float, 9> factors{};
  for (std::size_t i = 0; i < factors.size(); ++i)
    factors[i] = static_cast<float>(matrix[i / 3][i % 3]);
  for (int i = 0; i < count; ++i) {
    const float red = light[0][i];
    const float green = light[1][i];
    const float blue = light[2][i];
    for (std::size_t row = 0; row < 3; ++row)
      light[row][i] = factors[3 * row] * red + factors[3 * row + 1] * green + factors[3 * row + 2] * blue;
  }
}

double headroom_of(Transfer transfer) {
  return std::log2(peak_of(transfer));
}

bool encode(Light& light, int count, Transfer transfer, std::uint8_t* into) {
  if (transfer == Transfer::linear) {
    for (int i = 0; i < count; ++i)
      store_pixel(into, i, light[0][i], light[1][i], light[2][i]);
    return false;
  }
  if (transfer == Transfer::hlg)
    to_scene_light(light, count);
  const auto scale = static_cast<float>(1 / peak_of(transfer));
  std::array<std::array<std::int32_t, run_length>, 3> indices;
  int too_bright = 0;
  for (std::size_t channel = 0; channel < 3; ++channel)
    for (int i = 0; i < count; ++i) {
      const float scaled = light[channel][i] * scale;
      too_bright |= static_cast<int>(scaled > 1.001F);
      indices[channel][i] = SignalTable::index_of(scaled);
    }
  const std::uint16_t* signals = signal_table(transfer).values();
  for (int i = 0; i < count; ++i)
    store_pixel(into, i, signals[indices[0][i]], signals[indices[1][i]], signals[indices[2][i]]);
  return too_bright != 0;
}

} // namespace polyframe::hdr
