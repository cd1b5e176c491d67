#include "writers/writing.h"

#include <cstring>

#include "codecs/jpeg/jpeg_raster.h"
#include "formats/file_state.h"
#include "io/byte_view.h"
#include "io/text.h"

namespace polyframe {
namespace {

/// Stops a decode at the first pixel that differs.
class Comparison final : public Destination {
public:
  struct Differs : std::exception {};

  explicit Comparison(const PixelBuffer& pixels) : pixels_(pixels) {}

  void put(const Band& band) override {
    const int channels = band.format.channels;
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

bool is_neutral(std::span<const std::uint8_t> rgb) {
  for (std::size_t i = 0; i < rgb.size(); i += 3)
    if (rgb[i] != rgb[i + 1] || rgb[i] != rgb[i + 2])
      return false;
  return true;
}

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
  append(data, jpeg.coded_data());
  return data;
}

} // namespace

void Writing::read(const FrameToWrite& frame, Destination& out) {
  for_each_slice(Rect::of(frame.frame.size), 1 << 20, [&](const Rect& slice) {
    Destination::Rows rows = out.lend(slice, frame.frame.pixels);
    const std::ptrdiff_t stride = slice.width * frame.frame.pixels.pixel_bytes();
    std::optional<PixelBuffer> own;
    if (rows.data == nullptr || rows.stride != stride)
      rows.data = own.emplace(slice.size(), frame.frame.pixels).row(0);
    frame.read_rows(slice.y, slice.height, rows.data);
    out.put({rows.data, stride, slice, frame.frame.pixels});
    progress_.advance(slice.size().area());
  });
}

Pixels Writing::read(const FrameToWrite& frame) {
  const Size size = frame.frame.size;
  auto pixels = std::make_unique<PixelBuffer>(size, PixelFormat{frame.frame.pixels.channels, 8});
  read(frame, *pixels);
  const bool map = frame.frame.role > Role::picture && frame.frame.role < Role::preview;
  if (!map || pixels->format().channels == 1 || !is_neutral(pixels->bytes()))
    return pixels;
  auto grey = std::make_unique<PixelBuffer>(size, PixelFormat{1, 8});
  grey->put(pixels->band(Rect::of(size), {}));
  return grey;
}

bool Writing::decodes_to(const Origin& origin, const PixelBuffer& pixels) {
  const auto& jpeg = FileAccess::image(origin.file, origin.frame).jpeg;
  Comparison comparison(pixels);
  Warning damage;
  jpeg_raster(jpeg, FileAccess::limits(origin.file))
      ->decode(Rect::of(pixels.size()), 1, comparison, {threads_, progress_, damage});
  return !damage.get();
}

Coded Writing::code(const FrameToWrite& frame, const PixelBuffer& pixels, std::span<const Origin> origins,
                    bool baseline_only) {
  const Compression compression(options_, ceilings_, frame, baseline_only);
  if (compression.ignores_progressive())
    warn("SSI forbids progressive JPEG, so the file is not interlaced");
  for (const Origin& origin : compression.may_keep() ? origins : std::span<const Origin>()) {
    try {
      const Image& image = FileAccess::image(origin.file, origin.frame);
      if (!image.jpeg || image.jpeg->header.size != pixels.size() || image.jpeg->header.components == 4 ||
          (baseline_only && image.jpeg->header.process != marker::sof0))
        continue;
      // The copy is what gets compared, so that a file which changes meanwhile cannot slip other pixels in.
      Bytes stream{0xFF, marker::soi};
      append(stream, kept_data(*image.jpeg));
      const File copy =
          File::open(borrowed_source(stream, ""), Format::mpo, {.limits = FileAccess::limits(origin.file)});
      if (!decodes_to({copy, 0}, pixels))
        continue;
      if (compression.adapt(stream, pixels, progress_))
        return {{stream.begin() + 2, stream.end()}, image.jpeg->format().channels, &image};
      return {{stream.begin() + 2, stream.end()}, pixels.format().channels};
    } catch (const Comparison::Differs&) {
      continue;
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::cancelled)
        throw;
    }
  }
  Bytes data = compression.compress(pixels, progress_);
  data.erase(data.begin(), data.begin() + 2);
  return {std::move(data), pixels.format().channels};
}

std::optional<std::string_view> property_of(const FrameToWrite& frame, Format format, std::string_view name) {
  for (const Property& property : frame.frame.properties)
    if (property.format == format && property.name == name)
      return property.value;
  return std::nullopt;
}

std::optional<double> number_of(const FrameToWrite& frame, Format format, std::string_view name) {
  return parse_decimal(property_of(frame, format, name).value_or(""));
}

Scale scale_of(const FrameToWrite& frame) {
  const Size before = frame.size_as_read.value_or(frame.frame.size);
  if (before.width <= 0 || before.height <= 0)
    return {};
  return {1.0 * frame.frame.size.width / before.width, 1.0 * frame.frame.size.height / before.height};
}

} // namespace polyframe
