#include "formats/ciff/ciff_thumbnails.h"

#include "io/text.h"

namespace polyframe::ciff {
namespace {

class SmallRaster final : public FullSizeRaster {
public:
  SmallRaster(Size size, Bytes rgb) : FullSizeRaster(size, {}), rgb_(std::move(rgb)) {}

private:
  void decode_full(const Rect& region, Destination& out, const Job&) const override {
    out.put({&rgb_[3 * (region.y * size().width + region.x)], 3 * size().width, Rect::of(region.size()), format()});
  }

  Bytes rgb_;
};

} // namespace

Image jfxx_thumbnail(Reading& reading, const Segment& segment) {
  constexpr std::uint8_t as_jpeg = 0x10, with_palette = 0x11, as_rgb = 0x13;
  const Bytes bytes = read_all(*reading.source(), segment.body, "the JFXX segment");
  const ByteView body(bytes);
  const std::uint8_t coding = body.u8(0);
  if (coding == as_jpeg)
    return reading.jpeg_image(reading.source(), {segment.body.offset + 1, segment.body.size - 1});
  const Size size{body.u8(1), body.u8(2)};
  if ((coding != with_palette && coding != as_rgb) || size.area() == 0)
    throw Error(ErrorKind::damaged, "its JFXX header is corrupt");
  Bytes rgb;
  if (coding == as_rgb)
    append(rgb, body.sub(3, 3 * size.area()).bytes());
  else
    for (std::int64_t i = 0; i < size.area(); ++i)
      append(rgb, body.sub(3 + 3 * body.u8(3 + 768 + i), 3).bytes());
  Image image;
  image.set_raster(std::make_shared<SmallRaster>(size, std::move(rgb)));
  return image;
}

SourcePtr open_thm(const Source& file) {
  const std::string path = file.name();
  const std::size_t name_at = path.rfind('/') + 1;
  const std::string folder = path.substr(0, name_at);
  const std::string name = path.substr(name_at);
  const std::string stem = name.substr(0, name.rfind('.'));
  std::vector<std::string> candidates{stem + ".THM", stem + ".thm"};
  if (stem.size() == 8 && parse_integer(stem.substr(4)))
    for (const char* prefix : {"THM", "thm"})
      for (const char* extension : {".JPG", ".jpg"})
        candidates.push_back(concat(prefix, stem.substr(3), extension));
  for (const std::string& candidate : candidates)
    if (lower_case(candidate) != lower_case(name))
      if (SourcePtr found = file.open_companion(folder + candidate))
        return found;
  return nullptr;
}

} // namespace polyframe::ciff
