#include "edits/stored_data.h"

#include <cstring>

#include "codecs/jpeg/jpeg_raster.h"
#include "io/byte_view.h"

namespace polyframe {
namespace {

/// Stops a decode at the first pixel that differs.
class Comparison final : public Destination {
public:
  struct Differs : std::exception {};

  explicit Comparison(const PixelBuffer& pixels) : pixels_(pixels) {}

  void put(const Band& band) override {
    const int channels = band.format.channels;
    if (band.format.bits != 8) {
      PixelBuffer shallow(band.area.size(), {channels, 8});
      shallow.put({band.data, band.row_stride, Rect::of(band.area.size()), band.format});
      return put(shallow.band(Rect::of(band.area.size()), {band.area.x, band.area.y}));
    }
    const int own_channels = pixels_.format().channels;
    for (int y = 0; y < band.area.height; ++y) {
      const std::uint8_t* own = pixels_.row(band.area.y + y) + band.area.x * own_channels;
      if (channels == own_channels) {
        if (std::memcmp(band.row(y), own, static_cast<std::size_t>(band.area.width) * channels) != 0)
          throw Differs();
        continue;
      }
      for (int i = 0; i < 3 * band.area.width; ++i)
        if (band.row(y)[channels == 3 ? i : i / 3] != own[own_channels == 3 ? i : i / 3])
          throw Differs();
    }
  }

private:
  const PixelBuffer& pixels_;
};

/// JFIF is dropped, and with it goes its word that three components are YCbCr, whatever else the header says.
Bytes kept_data(const JpegStream& jpeg) {
  using namespace std::string_view_literals;
  const bool ycbcr_by_jfif = jpeg.header.components == 3 && jpeg.header.find(SegmentKind::jfif) != nullptr;
  Bytes data;
  for (const Segment& segment : jpeg.header.segments) {
    if (segment.kind != SegmentKind::coding && (segment.kind != SegmentKind::adobe || ycbcr_by_jfif))
      continue;
    const Bytes bytes = read_all(*jpeg.source, segment.whole, "the JPEG header");
    if (ycbcr_by_jfif && segment.marker == jpeg.header.process && ByteView(bytes).u8(10) == 'R')
      append(data, "\xFF\xEE\0\16Adobe\0d\0\0\0\0\1"sv);
    append(data, bytes);
  }
  jpeg.append_coded_data(data);
  return data;
}

} // namespace

std::optional<Coded> stored_data(const Image& image) {
  if (!image.jpeg || image.jpeg->header.components == 4)
    return std::nullopt;
  JpegStream jpeg = *image.jpeg;
  if (image.ending && !image.embedded && image.ending->listed_data > jpeg.header.scan_start)
    jpeg.end = std::min(jpeg.end, image.ending->listed_data.value_or(0));
  return unless_unreadable([&] {
    return std::optional(Coded{std::make_shared<const Bytes>(kept_data(jpeg)), jpeg.format().channels, &image});
  });
}

Sameness compare(const Raster& raster, const PixelBuffer& pixels, Planning& planning) {
  if (raster.size() != pixels.size())
    return Sameness::different;
  Comparison comparison(pixels);
  Warning damage;
  try {
    return unless_unreadable([&] {
      raster.decode(Rect::of(pixels.size()), 1, comparison, {planning.job().threads, planning.progress(), damage});
      return damage.get() ? Sameness::same_but_damaged : Sameness::same;
    });
  } catch (const Comparison::Differs&) {
    return Sameness::different;
  }
}

Sameness compare(const Coded& coded, const Limits& limits, const PixelBuffer& pixels, Planning& planning) {
  return unless_unreadable([&] {
    Bytes bytes{0xFF, marker::soi};
    append(bytes, *coded.data);
    const SourcePtr source = memory_source(std::move(bytes), "");
    Budget budget(limits);
    const auto copy = std::make_shared<const JpegStream>(
        JpegStream{source, read_jpeg_header(*source, 0, budget), source->size(), coded.origin->jpeg->decoding});
    require_decodable(*copy, limits);
    return compare(*jpeg_raster(copy, limits), pixels, planning);
  });
}

} // namespace polyframe
