#include "codecs/jpeg/jpeg_decoder.h"
#include "codecs/jpeg/mcu_scanner.h"
#include "fuzzing.h"

using namespace fuzzing;

namespace {

Bytes rows_from(const JpegStream& stream, const JpegStart& start, const Rect& region) {
  Progress progress({}, 0);
  Warning warning;
  const Job job{1, progress, warning};
  PixelBuffer pixels(region.size(), stream.format());
  JpegDecoder(stream, {}, 1, region, start, job).read(region, region.y, region.bottom(), pixels, job);
  return {pixels.bytes().begin(), pixels.bytes().end()};
}

/// A file is indexed only where it is larger than a fuzzer's inputs, so this does it directly, in small pieces.
void start_in_the_middle(const std::shared_ptr<const Source>& source) {
  const Limits limits = small_limits().limits;
  Budget budget(limits);
  const JpegStream stream{source, read_jpeg_header(*source, 0, budget), source->size()};
  require_decodable(stream, limits);
  if (!stream.header.single_scan)
    return;
  const auto piece_size = static_cast<std::uint32_t>(16 + stream.end % 200);
  std::ignore = McuScanner(stream, 1).scan_blindly({(stream.header.scan_start + stream.end) / 2, piece_size});

  const auto [width, height] = stream.header.size;
  const Rect region{0, height * 3 / 4, width, height - height * 3 / 4};
  const std::unique_ptr<JpegIndex> index = jpeg_index(stream, piece_size);
  while (!index->reaches(region.y))
    index->extend(1);
  if (const JpegStart start = index->start_for(region.y); !start.lead_in.empty())
    require(rows_from(stream, start, region) == rows_from(stream, JpegStart::at_top(stream), region));
}

} // namespace

/// Opens and decodes, with the view and the window that the input's length picks.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto source = borrowed_source({data, size}, "a");
  allowing_errors([&] { start_in_the_middle(source); });
  allowing_errors([&] {
    OpenOptions options = small_limits();
    const File plain = File::open(source, options);
    options.view = plain.views()[size % plain.views().size()];
    options.crop = static_cast<Crop>(size / 7 % 3);
    options.parallax = {static_cast<Parallax::Mode>(size / 11 % 3), 3};
    const File file = File::open(source, options);
    inspect(file);
    for (std::size_t i = 0; i < std::min<std::size_t>(file.frames().size(), 4); ++i)
      allowing_errors([&] {
        const int scale = 1 << (size / 5 % 4);
        const auto [width, height] = file.frames()[i].size.reduced(scale);
        std::ignore = decode(file, i, Rect{width / 2, height / 2, width - width / 2, (height + 3) / 4}, scale);
        std::ignore = decode(file, i);
      });
  });
  return 0;
}
