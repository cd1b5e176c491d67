#include "writers/mp_attributes.h"

#include <cmath>
#include <utility>

#include "formats/mpo/mp_tags.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

std::optional<Value> carried(const FrameToWrite& frame, std::uint16_t id) {
  const TagInfo& tag = tag_info(attribute_tags(), id);
  const auto text = property_of(frame, Format::mpo, tag.name);
  return text ? parse(tag, *text) : std::nullopt;
}

std::optional<double> carried_number(const FrameToWrite& frame, std::uint16_t id) {
  return number_of(frame, Format::mpo, tag_info(attribute_tags(), id).name);
}

void carry(Directory& tags, const FrameToWrite& frame, std::initializer_list<std::uint16_t> ids) {
  for (const std::uint16_t id : ids)
    if (auto value = carried(frame, id))
      tags[id] = std::move(*value);
}

Value known_or_not(std::uint16_t id, std::optional<double> number) {
  const FieldType type = tag_info(attribute_tags(), id).type;
  return number ? number_value(type, {*number}) : Value{type, ByteOrder::big, Bytes(size_of(type), 0xFF)};
}

bool was_base(const FrameToWrite& frame) {
  const auto number = carried_number(frame, individual_number);
  return number && number == carried_number(frame, base_viewpoint);
}

/// Metres to the right of the base viewpoint that it was read with.
std::optional<double> position_of(const FrameToWrite& frame) {
  const auto length = was_base(frame) ? 0 : carried_number(frame, baseline_length);
  const bool left_of_base = carried_number(frame, individual_number) < carried_number(frame, base_viewpoint);
  return length && left_of_base ? -*length : length;
}

/// In the order given. A panorama's numbers are places in its grid, and stay while they still ascend.
std::vector<double> individual_numbers(const Plan& plan) {
  std::vector<double> numbers;
  std::vector<double> as_read;
  double count = 0;
  double last = 0;
  bool ascending = plan.type == panorama && plan.type_as_read;
  for (const Family& family : plan.families) {
    const auto old = plan.type_as_read ? carried(*family.picture, individual_number) : std::nullopt;
    const double number = as_read.emplace_back(old ? old->number() : -1);
    const bool placeless = number == 0 || number == unknown_number;
    numbers.push_back(placeless ? number : ++count);
    if (!placeless)
      ascending = ascending && number > std::exchange(last, number);
  }
  return ascending ? as_read : numbers;
}

/// `partner` is the other view of a pair, whose distance cameras record in both images.
void add_disparity(Directory& tags, const FrameToWrite& frame, const FrameToWrite& base, const FrameToWrite* partner) {
  const bool is_base = &frame == &base;
  const auto angle = carried_number(frame, convergence);
  const auto base_angle = carried_number(base, convergence);
  tags[convergence] = known_or_not(convergence, is_base               ? 0
                                                : angle && base_angle ? *angle - *base_angle
                                                                      : std::optional<double>());
  tags[baseline_length] = known_or_not(baseline_length, partner != nullptr ? distance_between(base, *partner)
                                                        : is_base          ? 0
                                                                           : distance_between(base, frame));
  if (was_base(base))
    carry(tags, frame, {convergence, baseline_length, divergence});
}

void add_panorama(Directory& tags, const FrameToWrite& frame, const Plan& plan) {
  const auto code =
      parse_integer(property_of(*plan.families[0].picture, Format::mpo, "PanOrientationCode").value_or(""), 16);
  const std::size_t one_row = std::min<std::size_t>(plan.families.size(), 255) << 16 | 1;
  tags[pan_orientation] =
      number_value(FieldType::u32, {code ? static_cast<double>(*code) : static_cast<double>(one_row)});
  carry(tags, frame, {overlap_h, overlap_v});
}

} // namespace

std::optional<double> distance_between(const FrameToWrite& left, const FrameToWrite& right) {
  if (const auto millimetres = number_of(left, Format::ssi, "CameraArrangementInterval"))
    return *millimetres / 1000;
  const auto from = position_of(left);
  const auto to = position_of(right);
  return from && to && *from != *to ? std::optional(std::abs(*to - *from)) : std::nullopt;
}

std::vector<Directory> plan_attributes(const Plan& plan) {
  const std::vector<Family>& families = plan.families;
  std::vector<Directory> all(families.size());
  if (plan.type == baseline)
    return all;
  const std::vector<double> numbers = individual_numbers(plan);
  // Where the base viewpoint is gone, the first takes its place.
  const auto old_base = std::ranges::find_if(families, [](const Family& family) { return was_base(*family.picture); });
  const std::size_t base = old_base == families.end() ? 0 : old_base - families.begin();
  for (std::size_t i = 0; i < families.size(); ++i) {
    const FrameToWrite& frame = *families[i].picture;
    Directory& tags = all[i];
    tags[individual_number] = number_value(FieldType::u32, {numbers[i]});
    if (plan.type == disparity || plan.type == multi_angle)
      tags[base_viewpoint] = number_value(FieldType::u32, {numbers[base]});
    if (plan.type == disparity)
      add_disparity(tags, frame, *families[base].picture, families.size() == 2 ? families[1 - base].picture : nullptr);
    else if (plan.type == panorama)
      add_panorama(tags, frame, plan);
    else if (plan.type == multi_angle && old_base != families.end())
      carry(tags, frame, {axis_x, axis_y, axis_z, yaw, pitch, roll});
  }
  return all;
}

} // namespace polyframe::mp
