#include "formats/ciff/ciff_thumbnails.h"

#include <chrono>

#include "containers/exif.h"
#include "io/text.h"
#include "platform/separators.h"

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

/// Of "2001:02:03 04:05:06", with any separators.
std::optional<std::chrono::sys_seconds> moment_of(std::string_view text) {
  using namespace std::chrono;
  std::array<int, 6> fields{};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto field =
        text.size() < 19 ? std::nullopt : parse_integer(text.substr(i == 0 ? 0 : 2 + 3 * i, i == 0 ? 4 : 2));
    if (!field)
      return std::nullopt;
    fields[i] = static_cast<int>(*field);
  }
  const year_month_day date = year(fields[0]) / fields[1] / fields[2];
  return date.ok() ? std::optional(sys_days(date) + hours(fields[3]) + minutes(fields[4]) + seconds(fields[5]))
                   : std::nullopt;
}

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
  const std::size_t name_at = path.find_last_of(folder_separators) + 1;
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

void require_same_shot(const Bytes& thm_exif, const Properties& properties) {
  const std::string model = exif_text(thm_exif, exif_tag::model), own_model = properties.text("ModelName");
  if (!model.empty() && !own_model.empty() && model != own_model)
    throw Error(ErrorKind::unsupported, concat("it is from another camera, a ", model));
  constexpr std::chrono::seconds tolerance(60); // The two are a second apart in real files.
  const std::string time = exif_text(thm_exif, exif_tag::date_original);
  const auto& own = properties.time();
  const auto then = moment_of(time), now = own ? moment_of(concat(own->date, " ", own->time)) : std::nullopt;
  if (then && now && std::chrono::abs(*then - *now) > tolerance)
    throw Error(ErrorKind::unsupported, concat("it is of another shot, taken ", time));
}

} // namespace polyframe::ciff
