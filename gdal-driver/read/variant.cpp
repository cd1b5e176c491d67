#include "read/variant.h"

#include <algorithm>

#include "options.h"

namespace polyframe::driver {
namespace {

bool is_among(const OptionInfo& option, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, option.name) != names.end();
}

std::optional<std::string> value_among(std::span<const OptionValue> values, const OptionInfo& option) {
  const auto found = std::ranges::find(values, option.name, &OptionValue::name);
  return found != values.end() ? std::optional(found->value) : std::nullopt;
}

/// Empty for the value that the option has anyway.
std::string unless_default(const OptionInfo& option, const std::string& value) {
  if (is_boolean(option))
    return CPLTestBool(value.c_str()) ? "yes" : "";
  return EQUAL(value.c_str(), option.default_value.data()) ? "" : value;
}

/// What an option has to do with one frame.
class Relevance {
public:
  Relevance(const Opened& opened, std::size_t frame)
      : composed_(opened.options.view != View::frames), crops_(opened.options.crop == Crop::yes),
        hdr_(opened.options.view == View::hdr), side_by_side_(opened.file.format() == Format::ssi),
        raw_(opened.file.frames()[frame].role == Role::picture &&
             std::ranges::count(opened.file.views(), View::sensor) > 0) {}

  /// The value for the variant's name, or nothing.
  [[nodiscard]] std::string value_in_name(const OptionInfo& option, const std::string& value, bool is_given) const {
    if (is_among(option, {"check", "companions"}))
      return "";
    if (develops(option))
      return raw_ ? unless_default(option, value) : "";
    if (option.name == "layout")
      return side_by_side_ ? unless_default(option, value) : "";
    if (is_among(option, {"headroom", "transfer"}))
      return hdr_ ? unless_default(option, value) : "";
    if (!composed_)
      return option.name == "crop" && crops_ && (is_given || side_by_side_ || raw_) ? "yes" : "";
    // The first release named these whenever they were given.
    if (option.name == "frames" || option.name.starts_with("max-"))
      return is_given ? value : "";
    if (is_given && is_among(option, {"view", "anaglyph", "glasses", "pair", "parallax", "crop"}))
      return value;
    return option.name == "parallax" ? value : unless_default(option, value); // A wiggle has another default.
  }

  [[nodiscard]] static bool develops(const OptionInfo& option) {
    return is_among(option, {"look", "exposure", "white-balance", "demosaic", "bits"});
  }

private:
  bool composed_;
  bool crops_;
  bool hdr_;
  bool side_by_side_;
  bool raw_;
};

} // namespace

Variant variant_of(const Opened& opened, std::span<const OptionValue> given, std::size_t frame) {
  const Relevance relevance(opened, frame);
  Variant variant;
  for (const OptionInfo& option : open_option_table()) {
    const std::optional<std::string> given_value = value_among(given, option);
    const std::optional<std::string> value = given_value ? given_value : value_among(opened.defaults, option);
    const std::string named = value ? relevance.value_in_name(option, *value, given_value.has_value()) : "";
    if (named.empty())
      continue;
    variant.name.append(",").append(gdal_name(option)).append("=").append(underscored(named).tolower());
    variant.keeps_geometry &= Relevance::develops(option);
  }
  variant.keeps_geometry |=
      opened.options.view == View::stored || opened.options.view == View::sensor || opened.options.view == View::hdr;
  return variant;
}

} // namespace polyframe::driver
