#include "codecs/png/png_codec.h"
#include "fuzzing.h"
#include "io/byte_view.h"

using namespace fuzzing;

namespace {

/// Hardly a mutation would get past the checksums.
void mend_checksums(Bytes& png) {
  for (std::size_t at = 8; at + 12 <= png.size() && ByteView(png).u32(at) <= png.size() - at - 12;) {
    const std::size_t end = at + 8 + ByteView(png).u32(at);
    std::uint32_t sum = ~0U;
    for (std::size_t bit = 8 * (at + 4); bit < 8 * end; ++bit)
      sum = (sum >> 1) ^ (((sum ^ png[bit / 8] >> bit % 8) & 1) * 0xEDB88320);
    put_number(png, end, ~sum, 4, ByteOrder::big);
    at = end + 4;
  }
}

} // namespace

/// Decodes all of a PNG image, and a reduced window.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Bytes png(data, data + size);
  mend_checksums(png);
  allowing_errors([&] {
    const RasterPtr raster = png_raster(borrowed_source(png, ""), small_limits().limits);
    Progress progress({}, 0);
    Warning warning;
    PixelBuffer pixels(raster->size(), raster->format());
    raster->decode(Rect::of(raster->size()), 1, pixels, {1, progress, warning});
    const auto [width, height] = raster->size().reduced(2);
    raster->decode({width / 2, height / 2, width - width / 2, height - height / 2}, 2, pixels, {1, progress, warning});
  });
  return 0;
}
