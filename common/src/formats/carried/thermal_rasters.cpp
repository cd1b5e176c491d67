#include "formats/carried/thermal_rasters.h"

#include <algorithm>

#include "io/text.h"

namespace polyframe::carried {
namespace {

constexpr PixelFormat sensor_format{1, 16};

/// Gives a region at once. These images have a megapixel at most.
class RegionRaster final : public FullSizeRaster {
public:
  using Reader = std::function<void(const Rect& region, PixelBuffer& into, const Job& job)>;

  RegionRaster(Size size, PixelFormat format, Reader read) : FullSizeRaster(size, format), read_(std::move(read)) {}

private:
  void decode_full(const Rect& region, Destination& out, const Job& job) const override {
    PixelBuffer pixels(region.size(), format());
    read_(region, pixels, job);
    out.put(pixels.band(Rect::of(region.size()), {}));
  }

  Reader read_;
};

std::uint16_t swapped(std::uint16_t value) {
  return static_cast<std::uint16_t>(value << 8 | value >> 8);
}

bool is_smoother_swapped(const PixelBuffer& values) {
  std::int64_t surplus = 0;
  for (int y = 0; y < values.size().height; ++y)
    for (const auto *at = values.row<std::uint16_t>(y), *last = at + values.size().width - 1; at < last; ++at)
      surplus += std::abs(at[1] - at[0]) - std::abs(swapped(at[1]) - swapped(at[0]));
  return surplus >= 0;
}

} // namespace

RasterPtr plain_values_raster(SourcePtr data, Size size, ByteOrder order) {
  if (size.area() == 0 || data->size() < static_cast<std::uint64_t>(2 * size.area()))
    throw Error(ErrorKind::damaged, concat(data->size(), " bytes are not the values of ", size, " pixels"));
  return std::make_shared<RegionRaster>(
      size, sensor_format, [data = std::move(data), size, order](const Rect& region, PixelBuffer& into, const Job&) {
        for (int y = 0; y < region.height; ++y) {
          const std::uint64_t first = std::uint64_t{2} * (std::int64_t{region.y + y} * size.width + region.x);
          const Bytes row = read_all(*data, {first, std::uint64_t{2} * region.width}, "the thermal data");
          for (int x = 0; x < region.width; ++x)
            into.row<std::uint16_t>(y)[x] = ByteView(row, order).u16(2 * x);
        }
      });
}

RasterPtr smoother_order_raster(RasterPtr png) {
  if (png->format() != sensor_format)
    throw Error(ErrorKind::damaged, "its PNG image is not of 16-bit grey");
  const Size size = png->size();
  return std::make_shared<RegionRaster>(size, sensor_format,
                                        [png = std::move(png)](const Rect& region, PixelBuffer& into, const Job& job) {
                                          const Pixels all = decoded(*png, job);
                                          into.put(all->band(region, {}));
                                          if (auto* first = into.row<std::uint16_t>(0); is_smoother_swapped(*all))
                                            std::transform(first, first + region.size().area(), first, swapped);
                                        });
}

RasterPtr from_ycbcr_raster(RasterPtr png) {
  if (png->format() != PixelFormat{3, 8})
    return png;
  const Size size = png->size();
  return std::make_shared<RegionRaster>(
      size, PixelFormat{3, 8}, [png = std::move(png)](const Rect& region, PixelBuffer& into, const Job& job) {
        png->decode(region, 1, into, job);
        const auto level = [](double value) { return static_cast<std::uint8_t>(std::clamp(value + 0.5, 0.0, 255.0)); };
        for (std::uint8_t *pixel = into.row(0), *end = into.row(region.height); pixel < end; pixel += 3) {
          const double y = pixel[0], cb = pixel[1] - 128, cr = pixel[2] - 128; // As in JFIF.
          pixel[0] = level(y + 1.402 * cr);
          pixel[1] = level(y - 0.344136 * cb - 0.714136 * cr);
          pixel[2] = level(y + 1.772 * cb);
        }
      });
}

} // namespace polyframe::carried
