#include "read/variant.h"

#include <algorithm>

#include "options.h"

namespace polyframe::driver {
namespace {

std::optional<std::string> value_among(std::span<const OptionValue> values, const OptionInfo& option) {
  const auto found = std::ranges::find(values, option.name, &OptionValue::name);
  return found != values.end() ? std::optional(found->value) : std::nullopt;
}

/// Empty for the value that the option has anyway.
std::string unless_default(const OptionInfo& option, const std::string& value) {
  if (option.type == OptionType::yes_no)
    return parse_yes_no(option, value) ? "yes" : "";
  return EQUAL(value.c_str(), std::string(option.default_value).c_str()) ? "" : value;
}

/// The first release named these for any view whenever they were given, even at their default.
bool is_always_named(const OptionInfo& option) {
  constexpr std::array<std::string_view, 7> names{"frames", "view", "anaglyph", "glasses", "pair", "parallax", "crop"};
  return std::ranges::count(names, option.name) > 0 || option.name.starts_with("max-");
}

/// The value for the variant's name, or nothing.
std::string value_in_name(const OptionInfo& option, const std::string& value, bool is_given, const Opened& opened,
                          const Frame& frame) {
  const bool composed = opened.options.view != View::frames;
  const bool is_ssi = opened.file.format() == Format::ssi;
  const bool is_raw = frame.role == Role::picture && std::ranges::count(opened.file.views(), View::sensor) > 0;
  if (composed && (is_given ? is_always_named(option) : option.name == "parallax")) // A wiggle has another default.
    return value;
  if (option.bearing == Bearing::cropped_area && !composed)
    return opened.options.crop == Crop::yes && (is_given || is_ssi || is_raw) ? "yes" : "";
  const bool bears = option.bearing == Bearing::raw_picture ? is_raw
                     : option.bearing == Bearing::ssi_eyes  ? is_ssi
                     : option.bearing == Bearing::hdr_view  ? opened.options.view == View::hdr
                                                            : option.bearing != Bearing::none && composed;
  return bears ? unless_default(option, value) : "";
}

} // namespace

Variant variant_of(const Opened& opened, std::span<const OptionValue> given, std::size_t frame) {
  Variant variant;
  for (const OptionInfo& option : open_option_table()) {
    const std::optional<std::string> given_value = value_among(given, option);
    const std::optional<std::string> value = given_value ? given_value : value_among(opened.defaults, option);
    const std::string named =
        value ? value_in_name(option, *value, given_value.has_value(), opened, opened.file.frames()[frame]) : "";
    if (named.empty())
      continue;
    variant.name.append(",").append(gdal_name(option)).append("=").append(underscored(named).tolower());
    variant.keeps_geometry &= option.bearing == Bearing::raw_picture;
  }
  variant.keeps_geometry |=
      opened.options.view == View::stored || opened.options.view == View::sensor || opened.options.view == View::hdr;
  return variant;
}

} // namespace polyframe::driver
