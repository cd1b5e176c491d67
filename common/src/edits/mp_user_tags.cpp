#include "edits/mp_user_tags.h"

#include <set>

#include "edits/mp_kind.h"
#include "edits/user_tags.h"
#include "formats/mpo/mp_tags.h"
#include "io/text.h"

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
  const auto code = set.value.size() == 8 ? parse_integer(set.value, 16) : std::nullopt;
  if (!code || *code < 0)
    refuse_tag(set, "use the eight hex digits of DC-007 5.2.4.3, such as 00030001 for one row of three");
  return number_value(FieldType::u32, {static_cast<double>(*code)});
}

/// The tags of the index and the entries, which the writer takes from the properties or works out itself.
void check_index_tag(const Property& set, const Part& picture, MpType type, std::size_t count) {
  const bool is_flag = set.name == "RepresentativeImageFlag";
  if (set.name == "TotalFrames")
    std::ignore =
        parse_user_tag(tag_info(index_tags(), total_frames), set, NumberRange{static_cast<double>(count), INT32_MAX});
  else if (set.name == "MPType" && type_as_read(picture) != type_code(type))
    refuse_tag(set, "it is not the type of this file, which the option type chooses");
  else if (is_flag && set.value != "yes" && set.value != "no")
    refuse_tag(set, "use yes or no");
  else if (set.name == "ImageUniqueID" && set.value.size() != uid_size - 1)
    refuse_tag(set, "use 32 hex digits");
  else if (set.name == "MPFVersion" ? set.value != "0100"
                                    : find_tag(index_tags(), set.name) != nullptr || set.name == "MPTypeCode")
    refuse_tag(set, "the writer works it out from the frames");
}

void apply_user_tag(const Property& set, const TagInfo& tag, MpType type, std::size_t count, Directory& tags) {
  if (const TagRule* rule = rule_for(set.name)) {
    if (rule->type != type)
      refuse_tag(set, concat("it needs type=", word_for(types, type_code(rule->type))));
    tags[tag.id] = tag.id == pan_orientation ? pan_orientation_value(set) : parse_user_tag(tag, set, rule->range);
  } else if (!tags.contains(tag.id)) {
    refuse_tag(set, concat("a file of type=", word_for(types, type_code(type)), " has no such tag"));
  } else {
    const bool needs_view = tag.id == base_viewpoint;
    tags[tag.id] =
        parse_user_tag(tag, set, needs_view ? std::optional(NumberRange{1, static_cast<double>(count)}) : std::nullopt);
  }
}

} // namespace

std::optional<MpType> type_for_user_tags(std::span<const Family> families) {
  for (const Family& family : families)
    for (const Property& set : family.picture.set_by_user(Format::mpo))
      if (const TagRule* rule = rule_for(set.name))
        return rule->type;
  return std::nullopt;
}

void apply_user_tags(std::span<const Family> families, MpType type, std::span<Directory> attributes) {
  std::optional<Property> renumbered;
  for (std::size_t i = 0; i < families.size(); ++i)
    for (const Property& set : families[i].picture.set_by_user(Format::mpo)) {
      const TagInfo* tag = attribute_named(set.name);
      if (tag == nullptr || tag->id == version)
        check_index_tag(set, families[i].picture, type, families.size());
      else
        apply_user_tag(set, *tag, type, families.size(), attributes[i]);
      if (tag != nullptr && tag->id == individual_number)
        renumbered = set;
    }
  std::set<std::uint32_t> numbers;
  for (const Directory& tags : attributes)
    if (const std::uint32_t number = renumbered ? tags.at(individual_number).whole() : 0;
        renumbered && number != 0 && number != unknown_number && !numbers.insert(number).second)
      refuse_tag(*renumbered, concat("two pictures would have the number ", number));
}

void refuse_user_tags(std::span<const Family> families, std::string_view reason, std::string_view kept) {
  for (const Family& family : families)
    for (const Property& set : family.picture.set_by_user(Format::mpo))
      if (set.name != kept && (attribute_named(set.name) != nullptr || find_tag(index_tags(), set.name) != nullptr))
        refuse_tag(set, reason);
}

} // namespace polyframe::mp
