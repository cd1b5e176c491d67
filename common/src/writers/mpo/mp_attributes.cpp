#include "writers/mpo/mp_attributes.h"

#include <cmath>
#include <utility>

#include "formats/mpo/mp_tags.h"
#include "io/text.h"
#include "writers/mpo/mp_kind.h"
#include "writers/mpo/mp_user_tags.h"
#include "writers/mpo/viewpoints.h"

namespace polyframe::mp {
namespace {

std::optional<Value> carried(const Part& part, std::uint16_t id) {
  const TagInfo& tag = tag_info(attribute_tags(), id);
  const auto text = part.property(Format::mpo, tag.name);
  return text ? parse(tag, *text) : std::nullopt;
}

std::optional<double> carried_number(const Part& part, std::uint16_t id) {
  return part.number(Format::mpo, tag_info(attribute_tags(), id).name);
}

void carry(Directory& tags, const Part& part, std::initializer_list<std::uint16_t> ids) {
  for (const std::uint16_t id : ids)
    if (auto value = carried(part, id))
      tags[id] = std::move(*value);
}

Value known_or_not(std::uint16_t id, std::optional<double> number) {
  const FieldType type = tag_info(attribute_tags(), id).type;
  return number ? number_value(type, {*number}) : Value{type, ByteOrder::big, Bytes(size_of(type), 0xFF)};
}

/// Negative for a view that was read left of its base viewpoint, and 0 for the base. A first image may lack its number.
std::optional<double> side_as_read(const Part& part) {
  const auto base = carried_number(part, base_viewpoint);
  const auto number = carried(part, individual_number) ? carried_number(part, individual_number)
                                                       : part.number(Format::mpo, "EntryNumber");
  return base && number ? std::optional(*number - *base) : std::nullopt;
}

bool was_base(const Part& part) {
  return side_as_read(part) == 0;
}

/// Metres to the right of the base viewpoint that it was read with.
std::optional<double> position_of(const Part& part) {
  if (part.as_read.viewpoint)
    return part.as_read.viewpoint;
  const auto length = was_base(part) ? 0 : carried_number(part, baseline_length);
  return length && side_as_read(part).value_or(0) < 0 ? -*length : length;
}

std::optional<double> distance_as_read(const Part& a, const Part& b) {
  const auto from = position_of(a);
  const auto to = position_of(b);
  return from && to && *from != *to ? std::optional(std::abs(*to - *from)) : std::nullopt;
}

/// In the order given. A panorama's numbers are places in its grid, and stay while they still ascend.
std::vector<double> individual_numbers(std::span<const Family> families, MpType type) {
  const bool same_type = type_as_read(families[0].picture) == type_code(type);
  std::vector<double> numbers;
  std::vector<double> as_read;
  double count = 0;
  double last = 0;
  bool ascending = type == MpType::panorama && same_type;
  for (const Family& family : families) {
    const auto old = same_type ? carried(family.picture, individual_number) : std::nullopt;
    const double number = as_read.emplace_back(old ? old->number() : -1);
    const bool placeless = number == 0 || number == unknown_number;
    numbers.push_back(placeless ? number : ++count);
    if (!placeless)
      ascending = ascending && number > std::exchange(last, number);
  }
  return ascending ? as_read : numbers;
}

/// An angle as the view has it against `base`, which need not be the base viewpoint that it was read with.
std::optional<double> angle_from(const Part& base, const Part& view, std::uint16_t id) {
  const auto angle = [&](const Part& part) {
    const bool implied = was_base(part) || (id == divergence && !carried(part, id)); // 5.2.4.8
    return implied ? 0 : carried_number(part, id);
  };
  const auto from = angle(base);
  const auto to = angle(view);
  return &view == &base ? 0 : from && to ? std::optional(*to - *from) : std::nullopt;
}

/// `partner` is the other view of a pair, whose distance cameras record in both images.
void add_disparity(Directory& tags, const Part& view, const Part& base, const Part* partner, bool left_of_base) {
  tags[convergence] = known_or_not(convergence, angle_from(base, view, convergence));
  tags[baseline_length] = known_or_not(baseline_length, partner != nullptr ? distance_between(base, *partner)
                                                        : &view == &base   ? 0
                                                                           : distance_as_read(base, view));
  const Value pair_length = tags[baseline_length];
  if (was_base(base))
    carry(tags, view, {convergence, baseline_length, divergence});
  else if (carried(view, divergence) || carried(base, divergence))
    tags[divergence] = known_or_not(divergence, angle_from(base, view, divergence));
  if (partner != nullptr && user_tag(&view == partner ? base : *partner, Format::mpo, "BaselineLength"))
    tags[baseline_length] = pair_length;
  // 5.2.4.6: the sign says on which side of the base a view lies.
  const auto was_at = side_as_read(view);
  const auto base_was_at = side_as_read(base);
  if (const auto angle = angle_from(base, view, convergence);
      angle && was_at && base_was_at && was_at != base_was_at && (was_at < base_was_at) != left_of_base)
    tags[convergence] = known_or_not(convergence, -*angle);
}

void add_panorama(Directory& tags, const Part& tile, std::span<const Family> families) {
  const auto code = parse_integer(families[0].picture.property(Format::mpo, "PanOrientationCode").value_or(""), 16);
  const std::size_t one_row = std::min<std::size_t>(families.size(), 255) << 16 | 1;
  tags[pan_orientation] =
      number_value(FieldType::u32, {code ? static_cast<double>(*code) : static_cast<double>(one_row)});
  carry(tags, tile, {overlap_h, overlap_v});
}

/// Table 8 does not foresee the attributes of other kinds of file, but cameras write them.
void add_foreign_attributes(Directory& tags, const Part& picture, MpType type) {
  if (type_as_read(picture) == type_code(type))
    for (const TagInfo& tag : attribute_tags())
      if (type_with_tag(tag).value_or(type) != type)
        carry(tags, picture, {tag.id});
}

void add_angles(Directory& tags, const Part& picture, bool has_their_base, Planning& planning) {
  for (const std::uint16_t id : {axis_x, axis_y, axis_z, yaw, pitch, roll})
    if (has_their_base || !carried(picture, base_viewpoint))
      carry(tags, picture, {id});
    else if (carried(picture, id) && !user_tag(picture, Format::mpo, tag_info(attribute_tags(), id).name))
      planning.notice(Notice::Code::data_left_out, picture,
                      "the angles and axis distances are left out, since the base viewpoint that they count from is");
}

} // namespace

std::optional<double> distance_between(const Part& left, const Part& right) {
  const TagInfo& tag = tag_info(attribute_tags(), baseline_length);
  for (const Part* view : {&right, &left})
    if (const auto set = user_tag(*view, Format::mpo, tag.name)) {
      const double metres = parse_user_tag(tag, *set).number();
      if (metres != 0 || view == &left) // The base view is 0 from itself.
        return set->value == "unknown" ? std::nullopt : std::optional(metres);
    }
  if (const auto millimetres = left.number(Format::ssi, "CameraArrangementInterval"))
    return *millimetres / 1000;
  return distance_as_read(left, right);
}

std::vector<Directory> plan_attributes(std::span<const Family> families, MpType type, Planning& planning) {
  std::vector<Directory> all(families.size());
  std::vector<double> numbers = individual_numbers(families, type);
  apply_user_numbers(families, numbers);
  // Where the base viewpoint is gone, the first takes its place.
  const auto old_base = std::ranges::find_if(families, [](const Family& family) { return was_base(family.picture); });
  const std::size_t base =
      user_base(families, numbers).value_or(old_base == families.end() ? 0 : old_base - families.begin());
  for (std::size_t i = 0; i < families.size() && type != MpType::baseline; ++i) {
    const Part& picture = families[i].picture;
    Directory& tags = all[i];
    tags[individual_number] = number_value(FieldType::u32, {numbers[i]});
    if (type == MpType::disparity || type == MpType::multi_angle)
      tags[base_viewpoint] = number_value(FieldType::u32, {numbers[base]});
    if (type == MpType::disparity)
      add_disparity(tags, picture, families[base].picture, families.size() == 2 ? &families[1 - base].picture : nullptr,
                    numbers[i] < numbers[base]);
    else if (type == MpType::panorama)
      add_panorama(tags, picture, families);
    else if (type == MpType::multi_angle)
      add_angles(tags, picture, old_base != families.end(), planning);
    add_foreign_attributes(tags, picture, type);
  }
  apply_user_tags(families, type, all);
  return all;
}

void note_viewpoint(Part& view) {
  const auto position = carried_number(view, baseline_length) ? position_of(view) : std::nullopt;
  if (position && view.trace.untouched() && !view.stripped)
    store_viewpoint(view.metadata, *position);
}

} // namespace polyframe::mp
