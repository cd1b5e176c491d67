#include "writers/ssi/ssi_tags.h"

#include <cmath>

#include "containers/jpeg_metadata.h"
#include "formats/ssi/stim_tags.h"
#include "io/text.h"
#include "writers/mpo/mp_attributes.h"
#include "writers/mpo/mp_kind.h"
#include "writers/user_tags.h"

namespace polyframe::ssi {
namespace {

std::optional<int> user_number(const Part& view, std::string_view name, int least, int most) {
  const auto set = user_tag(view, Format::ssi, name);
  if (!set)
    return std::nullopt;
  return static_cast<int>(
      parse_user_tag({0, name, FieldType::s32, 1, ""}, *set, NumberRange{1.0 * least, 1.0 * most}).number());
}

/// Along one axis. What the user has set counts in the pixels that are written.
void add_crop_tags(Directory& tags, std::span<const Family> views, const std::optional<std::array<Rect, 2>>& areas,
                   bool horizontal, ByteOrder order) {
  const std::string axis = horizontal ? "X" : "Y";
  stim::Offsets offsets{};
  int room = largest_jpeg_side;
  int shortest = largest_jpeg_side;
  bool is_set = false;
  for (std::size_t eye = 0; eye < 2; ++eye) {
    const Size size = views[eye].picture.frame.size;
    const int length = horizontal ? size.width : size.height;
    const auto set = user_number(views[eye].picture, "CropOffset" + axis, -length + 1, length - 1);
    offsets[eye] = set.value_or(!areas ? 0 : horizontal ? (*areas)[eye].x : (*areas)[eye].y);
    room = std::min(room, length - std::max(offsets[eye], 0));
    shortest = std::min(shortest, length);
    is_set = is_set || set;
  }
  const auto set = user_number(views[0].picture, "CropSize" + axis, 1, shortest);
  if (!areas && !is_set && !set)
    return;
  const int planned = !areas ? room : horizontal ? (*areas)[0].width : (*areas)[0].height;
  // A stated size stands, even if the area then reaches over the edge.
  const bool must_fit = is_set && !views[0].picture.property(Format::ssi, "CropSize" + axis);
  tags[horizontal ? stim::crop_width : stim::crop_height] =
      number_value(FieldType::u32, {1.0 * set.value_or(must_fit ? std::min(planned, room) : planned)});
  tags[horizontal ? stim::crop_x : stim::crop_y] = stim::offsets_value(offsets, order);
}

void follow_disparities(Directory& tags, const EyePlan& eyes) {
  Directory old;
  for (const std::uint16_t id : {stim::disparity_near, stim::disparity_far})
    old.insert(tags.extract(id));
  for (const auto& [id, value] : old)
    if (const auto& change = eyes.disparities) {
      const std::uint16_t other = id == stim::disparity_near ? stim::disparity_far : stim::disparity_near;
      tags[change->scale < 0 ? other : id] =
          number_value(FieldType::s32, {value.number() * change->scale + change->shift});
    }
}

/// These two name a picture by its side.
void exchange_sides(Directory& tags) {
  for (const std::uint16_t id : {stim::representative, stim::convergence_base})
    if (const auto found = tags.find(id); found != tags.end() && found->second.whole() <= 1)
      found->second = number_value(FieldType::byte, {1 - found->second.number()});
}

bool is_crop_tag(std::uint16_t id) {
  return id == stim::crop_width || id == stim::crop_height || id == stim::crop_x || id == stim::crop_y;
}

void apply_user_stim_tags(Directory& tags, const Part& view) {
  for (const Property& set : set_by_user(view, Format::ssi)) {
    const TagInfo* tag = find_tag(stim::tags(), set.name);
    if (tag == nullptr || is_crop_tag(tag->id))
      continue;
    if ((tag->id == stim::version && set.value != "0.1.0.0") ||
        (tag->id == stim::scaling && parse_decimal(set.value) != 1))
      refuse_tag(set, tag->id == stim::version ? "DC-006 knows only 0.1.0.0" : "DC-006 knows only 1");
    if (tag->id == stim::version)
      continue;
    const Value value = parse_user_tag(*tag, set);
    if (tag->id == stim::arrangement && value.whole() != tags[tag->id].whole())
      refuse_tag(set, "the option arrangement, or the odd column of one view, says otherwise");
    tags[tag->id] = value;
  }
}

} // namespace

ViewLayout choose_layout(std::span<const Family> views, const WriteOptions& options) {
  const Part& left = views[0].picture;
  const Size first = left.frame.size;
  const Size second = views[1].picture.frame.size;
  const auto jps_layout = left.property(Format::ssi, "JPSLayout");
  const bool stacked = options.jps && jps_layout == "over-under";
  if (options.arrangement)
    return {options.arrangement == Arrangement::cross, stacked};
  // The odd column belongs to the view that comes first.
  if (const int surplus = stacked ? second.height - first.height : second.width - first.width; surplus != 0)
    return {surplus > 0, stacked};
  const auto arrangement = left.property(Format::ssi, "ImageArrangement");
  const bool is_set = user_tag(left, Format::ssi, "ImageArrangement").has_value();
  return {options.jps && !jps_layout && !is_set ? true : arrangement == "cross" || arrangement == "1", stacked};
}

std::optional<std::array<Rect, 2>> shown_areas(std::span<const Family> views, const EyePlan& eyes) {
  if (eyes.crop)
    return eyes.crop;
  const auto shift = static_cast<int>(std::lround(eyes.parallax));
  const Size left = views[0].picture.frame.size;
  const Size size{std::min(left.width, views[1].picture.frame.size.width) - std::abs(shift), left.height};
  if (shift == 0 || size.width < 1)
    return std::nullopt;
  return std::array{Rect::of(size, {std::max(shift, 0), 0}), Rect::of(size, {std::max(-shift, 0), 0})};
}

Bytes plan_stim_segment(std::span<const Family> views, ViewLayout layout, const EyePlan& eyes) {
  const Part& left = views[0].picture;
  const ByteOrder order = byte_order_mark({left.metadata.exif}).value_or(ByteOrder::big);
  Directory tags{{stim::rotation, number_value(FieldType::byte, {1})},
                 {stim::scaling, number_value(FieldType::rational, {1})}};
  for (const TagInfo& tag : stim::tags())
    if (const auto text = left.property(Format::ssi, tag.name); text && !is_crop_tag(tag.id))
      if (auto value = parse_shown(tag, *text))
        tags[tag.id] = std::move(*value);
  for (const bool horizontal : {true, false})
    add_crop_tags(tags, views, shown_areas(views, eyes), horizontal, order);
  follow_disparities(tags, eyes);
  if (eyes.exchanged)
    exchange_sides(tags);
  if (const auto metres = mp::distance_between(left, views[1].picture))
    tags[stim::camera_interval] = number_value(FieldType::u32, {1000 * *metres});
  tags[stim::version] = number_value(FieldType::byte, {0, 1, 0, 0});
  tags[stim::arrangement] = number_value(FieldType::byte, {layout.cross ? 1.0 : 0.0});
  tags.emplace(stim::representative,
               number_value(FieldType::byte, {mp::representative_as_read(views) == 1U ? 1.0 : 0.0}));
  apply_user_stim_tags(tags, views[1].picture);
  apply_user_stim_tags(tags, left);

  Bytes body = tiff_header(order);
  append_ifd(body, order, tags);
  return make_segment(SegmentKind::stim, body);
}

Bytes plan_jps_segment(Part& left, ViewLayout layout) {
  const auto byte = [&](std::string_view name) {
    const int carried = static_cast<int>(std::clamp(left.number(Format::ssi, name).value_or(0), 0.0, 255.0));
    return static_cast<std::uint8_t>(user_number(left, name, 0, 255).value_or(carried));
  };
  constexpr std::uint8_t halves = jps::half_width | jps::half_height;
  // A view has stretched a squeezed pair to its true shape.
  const auto flags =
      static_cast<std::uint8_t>((byte("JPSFlags") & ~jps::left_first & ~(left.as_read.is_derived ? halves : 0)) |
                                (layout.cross ? 0 : jps::left_first));
  if (auto& resolution = left.frame.resolution) { // Reading has halved it.
    resolution->x *= (flags & jps::half_width) != 0 ? 2 : 1;
    resolution->y *= (flags & jps::half_height) != 0 ? 2 : 1;
  }
  Bytes body{0, 4, byte("JPSSeparation"), flags, layout.stacked ? jps::over_under : jps::side_by_side, 1};
  if (const auto comment = left.property(Format::ssi, "JPSComment")) {
    append_number(body, comment->size(), 2, ByteOrder::big);
    append(body, *comment);
  }
  return make_segment(SegmentKind::jps, body);
}

void refuse_user_tags(const Part& view, std::string_view reason, std::initializer_list<std::string_view> kept) {
  for (const Property& set : set_by_user(view, Format::ssi))
    if (find_tag(stim::tags(), set.name) != nullptr && std::ranges::count(kept, set.name) == 0)
      refuse_tag(set, reason);
}

} // namespace polyframe::ssi
