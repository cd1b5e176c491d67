#include <cmath>

#include "containers/jpeg_metadata.h"
#include "formats/ssi/stim_tags.h"
#include "io/text.h"
#include "writers/jpeg_parts.h"
#include "writers/mp_attributes.h"
#include "writers/writers.h"

namespace polyframe {
namespace {

using Views = std::array<const FrameToWrite*, 2>;

bool is_cross(const Views& views, const WriteOptions& options) {
  if (options.arrangement)
    return options.arrangement == Arrangement::cross;
  // The odd column belongs to the view that comes first.
  if (const int surplus = views[1]->frame.size.width - views[0]->frame.size.width; surplus != 0)
    return surplus > 0;
  const bool read_as_jps = property_of(*views[0], Format::ssi, "JPSLayout").has_value();
  const auto as_read = property_of(*views[0], Format::ssi, "ImageArrangement");
  return options.jps && !read_as_jps ? true : as_read == "cross";
}

/// The crop area follows a resize, and shrinks to stay within both views.
void add_crop(Directory& tags, const Views& views, bool horizontal, ByteOrder order) {
  const Scale scale = scale_of(*views[0]);
  const auto scaled = [&](const FrameToWrite& view, std::string_view name, int least, int most) {
    const auto value = number_of(view, Format::ssi, concat(name, horizontal ? "X" : "Y"));
    const double wanted = value ? *value * (horizontal ? scale.x : scale.y) : least == 0 ? 0 : most;
    return static_cast<int>(std::lround(std::clamp<double>(wanted, least, most)));
  };
  const int length =
      horizontal ? std::min(views[0]->frame.size.width, views[1]->frame.size.width) : views[0]->frame.size.height;
  stim::Offsets offsets{};
  int room = length;
  for (std::size_t eye = 0; eye < 2; ++eye) {
    offsets[eye] = scaled(*views[eye], "CropOffset", 0, length - 1);
    room = std::min(room, (horizontal ? views[eye]->frame.size.width : length) - offsets[eye]);
  }
  if (const int size = scaled(*views[0], "CropSize", 1, room); size != length)
    tags[horizontal ? stim::crop_width : stim::crop_height] = number_value(FieldType::u32, {1.0 * size});
  if (offsets != stim::Offsets{})
    tags[horizontal ? stim::crop_x : stim::crop_y] = stim::offsets_value(offsets, order);
}

Bytes stim_segment(std::span<const mp::Family> families, bool cross, ByteOrder order) {
  const Views views{families[0].picture, families[1].picture};
  Directory tags;
  for (const TagInfo& tag : stim::tags())
    if (const auto text = property_of(*views[0], Format::ssi, tag.name); text && text != tag.default_value)
      if (auto value = parse(tag, *text))
        tags[tag.id] = std::move(*value);
  tags.erase(stim::crop_width);
  tags.erase(stim::crop_height);
  double cropped_away = 0;
  if (property_of(*views[0], Format::ssi, "CropApplied")) {
    cropped_away = number_of(*views[0], Format::ssi, "CropOffsetX").value_or(0) -
                   number_of(*views[1], Format::ssi, "CropOffsetX").value_or(0);
  } else {
    add_crop(tags, views, true, order);
    add_crop(tags, views, false, order);
  }
  for (const std::uint16_t id : {stim::disparity_near, stim::disparity_far})
    if (tags.contains(id))
      tags[id] = number_value(FieldType::s32, {(tags[id].number() - cropped_away) * scale_of(*views[0]).x});
  if (const auto metres = mp::distance_between(*views[0], *views[1]))
    tags[stim::camera_interval] = number_value(FieldType::u32, {1000 * *metres});

  tags[stim::version] = number_value(FieldType::byte, {0, 1, 0, 0});
  tags[stim::arrangement] = number_value(FieldType::byte, {cross ? 1.0 : 0.0});
  tags[stim::rotation] = number_value(FieldType::byte, {1});
  tags[stim::scaling] = number_value(FieldType::rational, {1});
  tags[stim::representative] = number_value(FieldType::byte, {mp::representative_as_read(families) == 1U ? 1.0 : 0.0});
  Bytes body = tiff_header(order);
  append_ifd(body, order, tags);
  return make_segment(SegmentKind::stim, body);
}

Bytes jps_segment(bool cross) {
  return make_segment(SegmentKind::jps,
                      Bytes{0, 4, 0, cross ? std::uint8_t{0} : jps::left_first, jps::side_by_side, 1});
}

} // namespace

Bytes write_ssi(std::span<const FrameToWrite> frames, Writing& writing) {
  const std::vector<mp::Family> families = mp::group_frames(frames, writing);
  if (families.size() != 2)
    throw Error(ErrorKind::unsupported, concat("SSI and JPS hold exactly two views, not ", families.size()));
  const Views views{families[0].picture, families[1].picture};
  const bool cross = is_cross(views, writing.options());
  const FrameToWrite& first = *views[cross ? 1 : 0];
  const FrameToWrite& second = *views[cross ? 0 : 1];
  const Size size{first.frame.size.width + second.frame.size.width, first.frame.size.height};
  if (second.frame.size.height != size.height || first.frame.size.width != (size.width + 1) / 2)
    throw Error(ErrorKind::unsupported,
                concat("the views must be of equal ", second.frame.size.height != size.height ? "height" : "width",
                       ", not ", views[0]->frame.size, " and ", views[1]->frame.size));
  if (size.width > largest_jpeg_side)
    throw Error(ErrorKind::unsupported, concat("JPEG cannot hold ", size, " pixels"));
  if (!families[0].maps.empty() || !families[1].maps.empty())
    writing.warn("SSI and JPS hold the two views only, so the other frames are left out");

  PixelBuffer pixels(size, {std::max(first.frame.pixels.channels, second.frame.pixels.channels), 8});
  writing.read(first, pixels);
  MovedDestination second_area(pixels, {first.frame.size.width, 0});
  writing.read(second, second_area);
  const JpegParts jpeg(writing, *views[0], pixels,
                       writing.code(*views[0], pixels, views[0]->origins, !writing.options().jps),
                       JpegParts::Exif::if_needed);
  return jpeg
      .assemble(writing, writing.options().jps ? jps_segment(cross) : stim_segment(families, cross, jpeg.exif_order()))
      .bytes;
}

} // namespace polyframe
