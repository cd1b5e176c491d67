#include <cmath>

#include "codecs/raw/raw_data.h"

namespace polyframe {
namespace {

using Vector = std::array<double, 3>;
using Matrix = std::array<Vector, 3>;

constexpr std::size_t colour_count = 7;
/// The light that each `FilterColour` passes, scaled so that grey reads alike through all.
constexpr std::array<Vector, colour_count> passed_light{
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, .5, .5}, {.5, 0, .5}, {.5, .5, 0}, {1. / 3, 1. / 3, 1. / 3}}};

/// The least-squares share of each filter's reading in red, green and blue. Too few filters give grey.
std::array<Vector, colour_count> shares_in_rgb(const FilterPattern& pattern) {
  Matrix normal{};
  double present = 0;
  for (std::size_t colour = 0; colour < colour_count; ++colour)
    if (std::ranges::count(pattern.colours, static_cast<FilterColour>(colour)) > 0) {
      ++present;
      for (std::size_t i = 0; i < 9; ++i)
        normal[i / 3][i % 3] += passed_light[colour][i / 3] * passed_light[colour][i % 3];
    }
  const auto cofactor = [&](std::size_t row, std::size_t column) {
    const auto at = [&](std::size_t down, std::size_t right) { return normal[(row + down) % 3][(column + right) % 3]; };
    return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
  };
  const double determinant =
      normal[0][0] * cofactor(0, 0) + normal[0][1] * cofactor(0, 1) + normal[0][2] * cofactor(0, 2);
  std::array<Vector, colour_count> shares{};
  for (std::size_t colour = 0; colour < colour_count; ++colour)
    for (std::size_t i = 0; i < 9; ++i)
      shares[colour][i / 3] += std::abs(determinant) < 1e-9
                                   ? 1 / (3 * present)
                                   : cofactor(i / 3, i % 3) / determinant * passed_light[colour][i % 3];
  return shares;
}

struct Tap {
  Point offset;
  std::array<float, 3> weights;
};

/// For one place in the pattern: the nearest ring of neighbours of each colour.
std::vector<Tap> taps_at(const FilterPattern& pattern, Point place, const std::array<Vector, colour_count>& shares,
                         double gain) {
  const auto [width, height] = pattern.size;
  std::vector<Tap> taps;
  for (std::size_t colour = 0; colour < colour_count; ++colour) {
    std::vector<std::pair<Point, double>> ring;
    double total = 0;
    for (int reach = 0; ring.empty() && reach <= std::max(width, height); ++reach)
      for (int y = -std::min(reach, height); y <= std::min(reach, height); ++y)
        for (int x = -std::min(reach, width); x <= std::min(reach, width); ++x)
          if (pattern.at(place.x + x + width, place.y + y + height) == static_cast<FilterColour>(colour))
            total += ring.emplace_back(Point{x, y}, 1 / (0.01 + x * x + y * y)).second;
    for (const auto& [offset, nearness] : ring) {
      Tap& tap = taps.emplace_back(Tap{offset});
      for (std::size_t channel = 0; channel < 3; ++channel)
        tap.weights[channel] = static_cast<float>(gain * nearness / total * shares[colour][channel]);
    }
  }
  return taps;
}

/// Beyond the edge, the same colour lies one period further in.
int inside(int position, int period, int size) {
  return std::clamp(position + (position < 0 ? period : position >= size ? -period : 0), 0, size - 1);
}

class AnyPatternData final : public RawData {
public:
  AnyPatternData(const Sensor& sensor, const Job& job)
      : period_(sensor.pattern.size), values_(sensor.values->size(), {1, 16}) {
    sensor.values->decode(Rect::of(values_.size()), 1, values_, job);
    const auto shares = shares_in_rgb(sensor.pattern);
    taps_.reserve(period_.area());
    for (int i = 0; i < period_.area(); ++i)
      taps_.push_back(taps_at(sensor.pattern, {i % period_.width, i / period_.width}, shares, 65535.0 / sensor.white));
  }

  [[nodiscard]] bool is_rgb() const override { return true; }

  [[nodiscard]] LinearImage develop(const Recipe& recipe, const Job& job) override {
    const Size size = values_.size();
    const auto rgb = std::make_shared<PixelBuffer>(size, PixelFormat{3, 16});
    for_each_slice(Rect::of(size), job, [&](const Rect& slice) {
      for (int y = slice.y; y < slice.bottom(); ++y)
        interpolate_row(y, rgb->row<std::uint16_t>(y));
    });

    const std::span samples(rgb->row<std::uint16_t>(0), 3 * size.area());
    const Vector gains = gains_for(recipe.balance, samples);
    std::vector<std::array<int, Histogram::extent>> counts(3);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      samples[i] = static_cast<std::uint16_t>(std::min(samples[i] * gains[i % 3], 65535.0));
      ++counts[i % 3][samples[i] >> 3];
    }
    const std::array<Histogram, 3> histograms{Histogram(counts[0]), Histogram(counts[1]), Histogram(counts[2])};
    return {samples.data(), size, 3, 3 * size.width, 3, bright_white_of(histograms, size.area()), rgb};
  }

private:
  void interpolate_row(int y, std::uint16_t* to) const {
    const Size size = values_.size();
    for (int x = 0; x < size.width; ++x) {
      std::array<float, 3> sums{};
      for (const Tap& tap : taps_[y % period_.height * period_.width + x % period_.width]) {
        const float value = values_.row<std::uint16_t>(
            inside(y + tap.offset.y, period_.height, size.height))[inside(x + tap.offset.x, period_.width, size.width)];
        for (std::size_t channel = 0; channel < 3; ++channel)
          sums[channel] += value * tap.weights[channel];
      }
      std::ranges::transform(sums, to + 3 * x,
                             [](float sum) { return static_cast<std::uint16_t>(std::clamp(sum, 0.F, 65535.F)); });
    }
  }

  /// As in LibRaw, the least gain is 1, so that what the sensor clipped is white.
  static Vector gains_for(const WhiteBalance& balance, std::span<const std::uint16_t> rgb) {
    Vector gains{1, 1, 1};
    if (balance.mode == WhiteBalance::Mode::multipliers)
      std::copy_n(balance.multipliers.begin(), 3, gains.begin());
    if (balance.mode == WhiteBalance::Mode::automatic) {
      for (std::size_t i = 0; i < rgb.size(); ++i)
        gains[i % 3] += rgb[i];
      std::ranges::transform(gains, gains.begin(), [](double sum) { return 1 / sum; });
    }
    std::ranges::transform(gains, gains.begin(),
                           [least = std::ranges::min(gains)](double gain) { return gain / least; });
    return gains;
  }

  Size period_;
  PixelBuffer values_;
  std::vector<std::vector<Tap>> taps_;
};

} // namespace

std::shared_ptr<RawData> unpack_any_pattern(const Sensor& sensor, const Job& job) {
  return std::make_shared<AnyPatternData>(sensor, job);
}

} // namespace polyframe
