#include "writers/settled_tags.h"

#include <utility>

#include "formats/mpo/mp_tags.h"
#include "formats/ssi/stim_tags.h"
#include "io/text.h"
#include "writers/user_tags.h"

namespace polyframe {
namespace {

constexpr std::string_view representative_flag_name = "RepresentativeImageFlag";

void erase_tag(Part& part, Format format, std::string_view name) {
  std::erase_if(part.frame.properties, [&](const Property& old) { return old.format == format && old.name == name; });
}

void put_tag(Part& part, const Property& tag) {
  erase_tag(part, tag.format, tag.name);
  part.frame.properties.push_back(tag);
}

std::vector<std::string_view> tag_names(Format format) {
  std::vector<std::string_view> names;
  if (format == Format::mpo)
    names = {"MPType", representative_flag_name, "ImageUniqueID", "PanOrientationCode"};
  for (const auto table :
       format == Format::mpo ? std::vector{mp::index_tags(), mp::attribute_tags()} : std::vector{stim::tags()})
    std::ranges::transform(table, std::back_inserter(names), &TagInfo::name);
  return names;
}

/// GDAL and ImageMagick ignore the case of a name, and ExifTool's names have no underscore.
void respell(Part& picture, Format format) {
  const auto bare = [](std::string_view name) {
    std::string letters = lower_case(name);
    std::erase(letters, '_');
    return letters;
  };
  const std::vector<std::string_view> names = tag_names(format);
  for (const Property& tag : std::vector(picture.frame.properties)) {
    if (tag.format != format || std::ranges::count(names, tag.name) > 0)
      continue;
    if (const auto known = std::ranges::find(names, bare(tag.name), bare); known != names.end()) {
      erase_tag(picture, format, tag.name);
      put_tag(picture, {format, std::string(*known), tag.value});
    }
  }
}

/// Without its origin, a value that the user has set cannot be told from one that was read.
void warn_of_wrong_values(const Part& picture, Format format, Planning& planning) {
  for (const TagInfo& tag : format == Format::mpo ? mp::attribute_tags() : stim::tags()) {
    const auto text =
        tag.count == 1 && tag.shown != TagInfo::Shown::custom ? picture.property(format, tag.name) : std::nullopt;
    if (text && !parse_shown(tag, *text) && !user_tag(picture, format, tag.name))
      planning.notice(Notice::Code::data_left_out, picture,
                      concat(tag.name, " is left out: '", *text, "' is no value of it"));
  }
}

void share_tag(std::span<Family> families, Format format, std::string_view name) {
  std::optional<Property> shared;
  for (const Family& family : families)
    if (auto set = user_tag(family.picture, format, name)) {
      if (shared && shared != set)
        refuse_tag(*set, concat("all pictures have one value, and another is set to '", shared->value, "'"));
      shared = std::move(set);
    }
  for (Family& family : families)
    if (shared)
      put_tag(family.picture, *shared);
}

void make_representative(std::span<Family> families, std::size_t chosen) {
  for (std::size_t i = 0; i < families.size(); ++i) {
    put_tag(families[i].picture, {Format::mpo, std::string(representative_flag_name), i == chosen ? "yes" : "no"});
    if (families[i].picture.property(Format::ssi, "RepresentativeImage"))
      put_tag(families[i].picture, {Format::ssi, "RepresentativeImage", chosen == 0 ? "left" : "right"});
  }
}

void settle_representative(std::span<Family> families) {
  std::optional<std::size_t> chosen;
  std::optional<Property> declined;
  for (std::size_t i = 0; i < families.size(); ++i)
    if (auto set = user_tag(families[i].picture, Format::mpo, representative_flag_name)) {
      if (set->value == "no")
        declined = std::move(set);
      else if (set->value != "yes" || std::exchange(chosen, i))
        refuse_tag(*set, set->value != "yes" ? "use yes or no" : "only one picture is the representative");
    }
  const auto is_flagged = [](const Family& family) {
    return family.picture.property(Format::mpo, representative_flag_name) == "yes";
  };
  if (declined && std::ranges::none_of(families, is_flagged))
    refuse_tag(*declined, "set it to yes on the picture that is to be the representative");
  if (chosen)
    make_representative(families, *chosen);
}

/// Other values say that the stored pixels are not to be shown as they are.
void warn_of_reserved_values(const Part& picture, Planning& planning) {
  for (const auto& [name, usual] : {std::pair("ImageRotation", "none"), {"ScalingFactor", "1"}})
    if (const auto value = picture.property(Format::ssi, name); value && value != usual)
      planning.notice(Notice::Code::data_left_out, picture,
                      concat(name, " is left out: it is ", *value, ", which only SSI can hold"));
}

void translate_stim_tags(std::span<Family> families) {
  for (const std::uint16_t id : {stim::representative, stim::camera_interval}) {
    const TagInfo& tag = tag_info(stim::tags(), id);
    const auto set = user_tag(families[0].picture, Format::ssi, tag.name);
    if (!set)
      continue;
    if (families.size() != 2)
      refuse_tag(*set, "it is a tag of two views");
    const Value value = parse_user_tag(tag, *set);
    if (id == stim::representative)
      make_representative(families, value.whole() == 1 ? 1 : 0);
    for (Family& family : families)
      if (id == stim::camera_interval)
        put_tag(family.picture, {Format::mpo, "BaselineLength", decimal(value.number() / 1000)});
  }
}

} // namespace

void settle_user_tags(std::span<Family> families, Format target, Planning& planning) {
  for (Family& family : families) {
    respell(family.picture, Format::mpo);
    respell(family.picture, Format::ssi);
    warn_of_wrong_values(family.picture, target, planning);
    if (target != Format::ssi || planning.options().jps)
      warn_of_reserved_values(family.picture, planning);
  }
  for (const char* name : {"MPType", "TotalFrames", "BaseViewpointNum", "PanOrientation", "PanOrientationCode"})
    share_tag(families, Format::mpo, name);
  for (const TagInfo& tag : stim::tags())
    if (tag.id != stim::crop_x && tag.id != stim::crop_y)
      share_tag(families, Format::ssi, tag.name);
  if (target == Format::mpo)
    translate_stim_tags(families);
  settle_representative(families);
}

} // namespace polyframe
