#include "raster/transform.h"

#include <cmath>
#include <limits>

namespace polyframe {
namespace {

/// The pixels along one axis that lie within `reach` of a position, and their weights.
class TriangleTaps {
public:
  explicit TriangleTaps(double reach, int length) : reach_(std::clamp<double>(reach, 1, length + 1)), length_(length) {
    weights.reserve(static_cast<std::size_t>(2 * reach_) + 2);
  }

  void aim_at(double position) {
    const double centre = std::clamp(position - 0.5, 0.0, length_ - 1.0);
    first = std::max(0, static_cast<int>(centre - reach_ + length_ + 2) - length_ - 1);
    weights.clear();
    total = 0;
    for (int i = first; i < length_ && i < centre + reach_; ++i)
      total += weights.emplace_back(static_cast<float>(reach_ - std::abs(i - centre)));
  }

  int first = 0;
  std::vector<float> weights;
  float total = 0;

private:
  double reach_;
  int length_;
};

/// Empty if the picture is turned, so that each pixel needs taps of its own.
std::vector<TriangleTaps> taps_of_columns(const Affine& back, int source_width, int width) {
  std::vector<TriangleTaps> columns;
  for (int x = 0; x < width && back.xy == 0 && back.yx == 0; ++x)
    columns.emplace_back(std::abs(back.xx), source_width).aim_at(back({x + 0.5, 0.5}).x);
  return columns;
}

template <class Sample>
void transform_rows(const PixelBuffer& source, const Affine& back, std::span<const TriangleTaps> columns,
                    const std::array<double, 3>& outside, const PixelBuffer& result, const Rect& rows) {
  const int channels = source.format().channels;
  TriangleTaps turned(std::hypot(back.xx, back.xy), source.size().width);
  TriangleTaps down(std::hypot(back.yx, back.yy), source.size().height);
  for (int y = rows.y; y < rows.bottom(); ++y) {
    auto* to = result.row<Sample>(y);
    down.aim_at(back({0.5, y + 0.5}).y);
    for (int x = 0; x < rows.width; ++x, to += channels) {
      const Position at = back({x + 0.5, y + 0.5});
      if (!covers(source.size(), at, -0.5)) {
        for (int channel = 0; channel < channels; ++channel)
          to[channel] = static_cast<Sample>(std::lround(outside[channel] * std::numeric_limits<Sample>::max()));
        continue;
      }
      if (columns.empty()) {
        turned.aim_at(at.x);
        down.aim_at(at.y);
      }
      const TriangleTaps& across = columns.empty() ? turned : columns[x];
      for (int channel = 0; channel < channels; ++channel) {
        float sum = 0;
        for (int row = down.first; const float row_weight : down.weights) {
          const Sample* from = source.row<Sample>(row++) + across.first * channels + channel;
          float row_sum = 0;
          for (std::size_t i = 0; i < across.weights.size(); ++i)
            row_sum += across.weights[i] * static_cast<float>(from[i * channels]);
          sum += row_weight * row_sum;
        }
        to[channel] = static_cast<Sample>(
            std::min<float>(sum / (across.total * down.total) + 0.5F, std::numeric_limits<Sample>::max()));
      }
    }
  }
}

class BufferRaster final : public FullSizeRaster {
public:
  explicit BufferRaster(std::shared_ptr<const PixelBuffer> pixels)
      : FullSizeRaster(pixels->size(), pixels->format()), pixels_(std::move(pixels)) {}

protected:
  void decode_full(const Rect& region, Destination& out, const Job& /*job*/) const override {
    for_each_slice(region, 1 << 16, [&](const Rect& rows) { out.put(pixels_->band(rows, {0, rows.y - region.y})); });
  }

private:
  std::shared_ptr<const PixelBuffer> pixels_;
};

} // namespace

Pixels transformed(const PixelBuffer& source, const Affine& geometry, Size size, const std::array<double, 3>& outside,
                   const Job& job) {
  auto result = std::make_unique<PixelBuffer>(size, source.format());
  const auto transform = source.format().bits == 8 ? transform_rows<std::uint8_t> : transform_rows<std::uint16_t>;
  const Affine back = geometry.inverse();
  const std::vector<TriangleTaps> columns = taps_of_columns(back, source.size().width, size.width);
  for_each_slice(Rect::of(size), job,
                 [&](const Rect& rows) { transform(source, back, columns, outside, *result, rows); });
  return result;
}

Pixels converted(const PixelBuffer& source, PixelFormat format) {
  auto result = std::make_unique<PixelBuffer>(source.size(), format);
  result->put(source.band(Rect::of(source.size()), {}));
  return result;
}

RasterPtr buffer_raster(std::shared_ptr<const PixelBuffer> pixels) {
  return std::make_shared<BufferRaster>(std::move(pixels));
}

} // namespace polyframe
