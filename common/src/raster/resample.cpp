#include "raster/resample.h"

#include <cmath>
#include <limits>

#include "platform/wide_vectors.h"

namespace polyframe {
namespace {

/// A triangle filter along one axis, which is as wide as a pixel of the result and no narrower than one of the source.
class Triangle {
public:
  Triangle(double step, int length)
      : reach_(std::clamp<double>(step, 1, length)), length_(length),
        taps_(std::min(static_cast<int>(std::ceil(2 * reach_)), length)) {}

  [[nodiscard]] int taps() const { return taps_; }

  /// Fills in `taps` weights, and returns the pixel that the first is for.
  int aim(double position, float* weights) const {
    const double centre = position > 0.5 ? std::min(position - 0.5, length_ - 1.0) : 0;
    const int first = std::min(static_cast<int>(std::max(centre - reach_ + 1, 0.0)), length_ - taps_);
    float total = 0;
    for (int i = 0; i < taps_; ++i)
      total += weights[i] = static_cast<float>(std::max(0.0, reach_ - std::abs(first + i - centre)));
    for (int i = 0; i < taps_; ++i)
      weights[i] /= total;
    return first;
  }

private:
  double reach_;
  int length_;
  int taps_;
};

template <class Sample, int channels>
class Resampler {
public:
  Resampler(const PixelBuffer& source, const Homography& geometry, const PixelBuffer& result)
      : source_(source), result_(result), back_(geometry.inverse()), slope_(back_.around(centre_of(result.size()))),
        across_(std::hypot(slope_.xx, slope_.xy), source.size().width),
        down_(std::hypot(slope_.yx, slope_.yy), source.size().height) {
    if (!back_.is_affine() || slope_.xy != 0 || slope_.yx != 0)
      return;
    weights_.resize(static_cast<std::size_t>(result.size().width) * across_.taps());
    for (int x = 0; x < result.size().width; ++x)
      firsts_.push_back(across_.aim(back_({x + 0.5, 0.5}).x, &weights_[x * across_.taps()]));
  }

  void fill(const Rect& rows) const { firsts_.empty() ? fill_pixel_by_pixel(rows) : fill_axis_by_axis(rows); }

private:
  using Sums = std::array<float, channels>;

  template <class Value>
  static void add(Sums& sums, const Value* from, const float* weights, int taps, float share) {
    for (int i = 0; i < taps; ++i)
      for (int channel = 0; channel < channels; ++channel)
        sums[channel] += share * weights[i] * static_cast<float>(from[i * channels + channel]);
  }

  static void store(const Sums& sums, Sample* to) {
    for (int channel = 0; channel < channels; ++channel)
      if constexpr (std::is_floating_point_v<Sample>)
        to[channel] = sums[channel];
      else
        to[channel] = static_cast<Sample>(std::min<float>(sums[channel] + 0.5F, std::numeric_limits<Sample>::max()));
  }

  void fill_axis_by_axis(const Rect& rows) const {
    const int taps = across_.taps();
    const int left = std::min(firsts_.front(), firsts_.back());
    std::vector<float> line(static_cast<std::size_t>(std::abs(firsts_.back() - firsts_.front()) + taps) * channels);
    std::vector<float> down(down_.taps());
    for (int y = rows.y; y < rows.bottom(); ++y) {
      const int top = down_.aim(back_({0.5, y + 0.5}).y, down.data());
      std::ranges::fill(line, 0.F);
      with_wide_vectors([&] {
        for (int row = top; const float weight : down)
          std::transform(line.begin(), line.end(), source_.row<Sample>(row++) + left * channels, line.begin(),
                         [weight](float sum, Sample sample) { return sum + weight * static_cast<float>(sample); });
      });
      auto* to = result_.row<Sample>(y);
      for (int x = 0; x < rows.width; ++x) {
        Sums sums{};
        add(sums, &line[(firsts_[x] - left) * channels], &weights_[x * taps], taps, 1);
        store(sums, to + x * channels);
      }
    }
  }

  void fill_pixel_by_pixel(const Rect& rows) const {
    std::vector<float> across(across_.taps());
    std::vector<float> down(down_.taps());
    for (int y = rows.y; y < rows.bottom(); ++y)
      for (int x = 0; x < rows.width; ++x) {
        const Position at = back_({x + 0.5, y + 0.5});
        const int left = across_.aim(at.x, across.data());
        Sums sums{};
        for (int row = down_.aim(at.y, down.data()); const float weight : down)
          add(sums, source_.row<Sample>(row++) + left * channels, across.data(), across_.taps(), weight);
        store(sums, result_.row<Sample>(y) + x * channels);
      }
  }

  const PixelBuffer& source_;
  const PixelBuffer& result_;
  Homography back_;
  Affine slope_;
  Triangle across_;
  Triangle down_;
  // By column, if all rows share them:
  std::vector<int> firsts_;
  std::vector<float> weights_;
};

template <class Sample>
void resample_into(const PixelBuffer& result, const PixelBuffer& source, const Homography& geometry, const Job& job) {
  const auto run = [&](const auto& resampler) {
    for_each_slice(Rect::of(result.size()), job, [&](const Rect& rows) { resampler.fill(rows); });
  };
  if (source.format().channels == 1)
    run(Resampler<Sample, 1>(source, geometry, result));
  else
    run(Resampler<Sample, 3>(source, geometry, result));
}

} // namespace

Pixels resample(const PixelBuffer& source, const Homography& geometry, Size size, const Job& job) {
  auto result = std::make_unique<PixelBuffer>(size, source.format());
  const int bits = source.format().bits;
  const auto run = bits == 8    ? resample_into<std::uint8_t>
                   : bits == 16 ? resample_into<std::uint16_t>
                                : resample_into<float>;
  run(*result, source, geometry, job);
  return result;
}

Pixels resample(const PixelBuffer& source, Size size) {
  Progress progress({}, 0);
  Warning none;
  return resample(source, Homography::of(Affine::resize(source.size(), size)), size, {1, progress, none});
}

} // namespace polyframe
