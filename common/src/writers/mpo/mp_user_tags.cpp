#include "writers/mpo/mp_user_tags.h"

#include "formats/mpo/mp_tags.h"
#include "formats/mpo/panorama.h"
#include "io/text.h"
#include "writers/mpo/mp_kind.h"
#include "writers/user_tags.h"

namespace polyframe::mp {
namespace {

/// DC-007 5.2.4
struct TagRule {
  std::uint16_t id;
  MpType type;
  std::optional<NumberRange> range = {};
};

constexpr NumberRange half_turn{-180, 180};
constexpr std::array<TagRule, 12> tag_rules{{{pan_orientation, MpType::panorama},
                                             {overlap_h, MpType::panorama, {{0, 1}}},
                                             {overlap_v, MpType::panorama, {{0, 1}}},
                                             {axis_x, MpType::multi_angle},
                                             {axis_y, MpType::multi_angle},
                                             {axis_z, MpType::multi_angle},
                                             {yaw, MpType::multi_angle, half_turn},
                                             {pitch, MpType::multi_angle, half_turn},
                                             {roll, MpType::multi_angle, half_turn},
                                             {convergence, MpType::disparity, half_turn},
                                             {baseline_length, MpType::disparity},
                                             {divergence, MpType::disparity, {{-90, 90}}}}};

const TagInfo* attribute_named(std::string_view name) {
  return find_tag(attribute_tags(), name == "PanOrientationCode" ? "PanOrientation" : name);
}

const TagRule* rule_for(std::string_view name) {
  const TagInfo* tag = attribute_named(name);
  const auto* found = std::ranges::find(tag_rules, tag != nullptr ? tag->id : 0, &TagRule::id);
  return found == tag_rules.end() ? nullptr : found;
}

Value pan_orientation_value(const Property& set) {
  const auto code = set.value.size() == 8 && is_hex(set.value) ? parse_integer(set.value, 16) : std::nullopt;
  if (!code || !PanOrientation(static_cast<std::uint32_t>(*code)).names_one_order())
    refuse_tag(set, "use the eight hex digits of DC-007 5.2.4.3, such as 00030001 for one row of three");
  return number_value(FieldType::u32, {static_cast<double>(*code)});
}

bool is_worked_out(std::string_view name) {
  constexpr std::array<std::string_view, 8> of_entries{"MPTypeCode",
                                                       "ImageDataFormat",
                                                       "IndividualImageSize",
                                                       "IndividualImageDataOffset",
                                                       "DependentParentImageFlag",
                                                       "DependentChildImageFlag",
                                                       "DependentImage1EntryNumber",
                                                       "DependentImage2EntryNumber"};
  return find_tag(index_tags(), name) != nullptr || std::ranges::count(of_entries, name) > 0;
}

/// The tags of the index and the entries, which the writer takes from the properties or works out itself.
void check_index_tag(const Property& set, const Part& picture, MpType type, std::size_t count) {
  if (set.name == "TotalFrames")
    std::ignore =
        parse_user_tag(tag_info(index_tags(), total_frames), set, NumberRange{static_cast<double>(count), INT32_MAX});
  else if (set.name == "MPType" && type_as_read(picture) != type_code(type))
    refuse_tag(set, "it is not the type of this file, which the option type chooses");
  else if (set.name == "ImageUniqueID" && (set.value.size() != uid_size - 1 || !is_hex(set.value)))
    refuse_tag(set, "use 32 hex digits");
  else if (set.name == "MPFVersion" ? set.value != "0100" : is_worked_out(set.name))
    refuse_tag(set, "the writer works it out from the frames");
}

void apply_user_tag(const Property& set, const TagInfo& tag, MpType type, Directory& tags) {
  if (const TagRule* rule = rule_for(set.name)) {
    if (rule->type != type)
      refuse_tag(set, concat("it needs type=", word_for(types, type_code(rule->type))));
    tags[tag.id] = tag.id == pan_orientation ? pan_orientation_value(set) : parse_user_tag(tag, set, rule->range);
  } else if (!tags.contains(tag.id)) {
    refuse_tag(set, concat("a file of type=", word_for(types, type_code(type)), " has no such tag"));
  }
}

} // namespace

std::optional<MpType> type_with_tag(const TagInfo& tag) {
  const TagRule* rule = rule_for(tag.name);
  return rule != nullptr ? std::optional(rule->type) : std::nullopt;
}

std::optional<MpType> type_for_user_tags(std::span<const Family> families) {
  for (const Family& family : families)
    for (const Property& set : set_by_user(family.picture, Format::mpo))
      if (const TagRule* rule = rule_for(set.name))
        return rule->type;
  return std::nullopt;
}

void apply_user_tags(std::span<const Family> families, MpType type, std::span<Directory> attributes) {
  for (std::size_t i = 0; i < families.size(); ++i)
    for (const Property& set : set_by_user(families[i].picture, Format::mpo)) {
      const TagInfo* tag = attribute_named(set.name);
      if (tag == nullptr || tag->id == version)
        check_index_tag(set, families[i].picture, type, families.size());
      else
        apply_user_tag(set, *tag, type, attributes[i]);
    }
}

void apply_user_numbers(std::span<const Family> families, std::span<double> numbers) {
  const TagInfo& tag = tag_info(attribute_tags(), individual_number);
  std::vector<std::pair<Property, double>> given;
  for (std::size_t i = 0; i < families.size(); ++i)
    if (const auto set = user_tag(families[i].picture, Format::mpo, tag.name))
      numbers[i] = given.emplace_back(*set, parse_user_tag(tag, *set).number()).second;
  for (const auto& [set, number] : given)
    if (number != 0 && number != unknown_number && std::ranges::count(numbers, number) > 1)
      refuse_tag(set, "another picture has that number"); // 6.2.2.5
}

std::optional<std::size_t> user_base(std::span<const Family> families, std::span<const double> numbers) {
  const TagInfo& tag = tag_info(attribute_tags(), base_viewpoint);
  for (const Family& family : families)
    if (const auto set = user_tag(family.picture, Format::mpo, tag.name)) {
      const auto found = std::ranges::find(numbers, parse_user_tag(tag, *set, {{1, UINT32_MAX}}).number());
      if (found == numbers.end())
        refuse_tag(*set, "no picture has that number");
      return found - numbers.begin();
    }
  return std::nullopt;
}

void refuse_user_tags(std::span<const Family> families, std::string_view reason, std::string_view kept) {
  for (const Family& family : families)
    for (const Property& set : set_by_user(family.picture, Format::mpo))
      if (set.name != kept && (attribute_named(set.name) != nullptr || is_worked_out(set.name) ||
                               set.name == "MPType" || set.name == "ImageUniqueID"))
        refuse_tag(set, reason);
}

} // namespace polyframe::mp
