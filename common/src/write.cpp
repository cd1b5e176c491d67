#include "formats/file_state.h"
#include "io/text.h"
#include "writers/size_limit.h"
#include "writers/writers.h"

namespace polyframe {
namespace {

void require_writable(const FrameToWrite& frame) {
  const auto [channels, bits] = frame.frame.pixels;
  const Size size = frame.frame.size;
  if (!frame.read_rows || (channels != 1 && channels != 3) || (bits != 8 && bits != 16))
    throw Error(ErrorKind::option, "a frame needs rows of grey or RGB pixels, of 8 or 16 bits");
  if (std::min(size.width, size.height) < 1 || std::max(size.width, size.height) > largest_jpeg_side)
    throw Error(ErrorKind::unsupported, concat("JPEG cannot hold ", size, " pixels"));
}

} // namespace

FrameToWrite copy_frame(const File& file, std::size_t frame, unsigned threads) {
  Metadata metadata = file.whole_metadata(frame);
  const Frame& description = file.frames()[frame];
  const auto read_rows = [file, frame, threads](int first_row, int row_count, std::uint8_t* into) {
    const Frame& read = file.frames()[frame];
    CanvasDestination rows(Canvas::packed(into, read.size.width, read.pixels));
    // A copy would pass grey rows off as a whole picture, and may replace the only file that can be mended.
    if (const auto damage = file.decode(frame, Rect{0, first_row, read.size.width, row_count}, 1, rows, {threads}))
      throw Error(ErrorKind::damaged, "the source is damaged: " + *damage);
  };
  return naming_errors("", [&] {
    return FrameToWrite{description, std::move(metadata), description.size, read_rows, {{file, frame}}};
  });
}

Encoded encode(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options,
               const Control& control) {
  return naming_errors("", [&] {
    if (!format_info(format).writable)
      throw Error(ErrorKind::unsupported, concat(format_info(format).name, " can be read but not written"));
    if (frames.empty() || options.quality.value_or(1) < 1 || options.quality.value_or(1) > 100)
      throw Error(ErrorKind::option, "writing needs a frame, and a quality from 1 to 100 if any");
    std::int64_t pixels = 0;
    for (const FrameToWrite& frame : frames) {
      require_writable(frame);
      pixels += frame.frame.size.area();
    }
    return encode_within_size(
        options, control, [&](const WriteOptions& chosen, const QualityCeilings& ceilings, const Control& share) {
          Writing writing(chosen, ceilings, share, pixels);
          Bytes bytes = format == Format::ssi ? write_ssi(frames, writing) : write_mpo(frames, writing);
          writing.progress().finish();
          return Encoded{std::move(bytes), writing.take_warnings()};
        });
  });
}

} // namespace polyframe
