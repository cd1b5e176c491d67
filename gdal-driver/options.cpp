#include "options.h"

#include <algorithm>

#include "xml.h"

namespace polyframe::driver {
namespace {

constexpr OptionInfo apply_orientation =
    yes_no_option("apply-orientation", "Turn the pixels as the Exif orientation says");
constexpr OptionInfo internal_overviews =
    yes_no_option("use-internal-overviews", "Offer reduced decoding and stored thumbnails as overviews", true);
constexpr OptionInfo add_frame{add_frame_option, "A dataset to write after the source. May be repeated"};

void add_option(CPLXMLNode* list, const OptionInfo& option) {
  const bool select = option.type == OptionType::choice;
  std::string description(option.description);
  if (!option.other_values.empty()) {
    description += " (";
    for (const std::string_view word : option.words)
      description.append(word).append(", ");
    description.append(option.words.empty() ? "" : "or ").append(option.other_values).append(")");
  }
  CPLString default_value = std::string(option.default_value);
  const char* type = select ? "string-select" : "string";
  if (option.type == OptionType::yes_no) {
    type = option.other_values.empty() ? "boolean" : "string";
    default_value.toupper();
  }

  CPLXMLNode* node = CPLCreateXMLNode(list, CXT_Element, "Option");
  CPLAddXMLAttributeAndValue(node, "name", gdal_name(option).c_str());
  CPLAddXMLAttributeAndValue(node, "type", type);
  CPLAddXMLAttributeAndValue(node, "description", description.c_str());
  if (!default_value.empty())
    CPLAddXMLAttributeAndValue(node, "default", default_value);
  for (const std::string_view word : select ? option.words : std::span<const std::string_view>()) {
    CPLXMLNode* value = CPLCreateXMLNode(node, CXT_Element, "Value");
    if (underscored(word) != word)
      CPLAddXMLAttributeAndValue(value, "alias", underscored(word));
    CPLCreateXMLNode(value, CXT_Text, word.data());
  }
}

std::string option_list(const char* root, std::span<const OptionInfo> table, std::initializer_list<OptionInfo> more) {
  const CPLXMLTreeCloser list(CPLCreateXMLNode(nullptr, CXT_Element, root));
  for (const OptionInfo& option : table)
    add_option(list.get(), option);
  for (const OptionInfo& option : more)
    add_option(list.get(), option);
  return text_of(list);
}

const char* value_of(const OptionInfo& option, CSLConstList options) {
  return CSLFetchNameValue(options, gdal_name(option).c_str());
}

std::vector<OptionValue> given_values(std::span<const OptionInfo> table, CSLConstList options) {
  std::vector<OptionValue> values;
  for (const OptionInfo& option : table)
    if (const char* value = value_of(option, options))
      values.push_back({std::string(option.name), value});
  return values;
}

bool parse_boolean(const OptionInfo& option, CSLConstList options) {
  const char* value = value_of(option, options);
  return CPLTestBool(value != nullptr ? value : option.default_value.data());
}

} // namespace

CPLString underscored(std::string_view text) {
  return CPLString(std::string(text)).replaceAll('-', '_');
}

std::string gdal_name(const OptionInfo& option) {
  return underscored(option.name).toupper();
}

Settings parse_open_options(CSLConstList options) {
  return {given_values(open_option_table(), options), parse_boolean(apply_orientation, options),
          parse_boolean(internal_overviews, options)};
}

std::vector<OptionValue> parse_creation_options(CSLConstList options) {
  return given_values(write_option_table(), options);
}

const std::string& open_option_list() {
  static const std::string list =
      option_list("OpenOptionList", open_option_table(), {apply_orientation, internal_overviews});
  return list;
}

const std::string& creation_option_list() {
  static const std::string list = option_list("CreationOptionList", write_option_table(), {add_frame});
  return list;
}

unsigned thread_count() {
  const char* setting = CPLGetConfigOption("GDAL_NUM_THREADS", "ALL_CPUS");
  return EQUAL(setting, "ALL_CPUS") ? 0 : std::clamp<GIntBig>(CPLAtoGIntBig(setting), 1, 1024);
}

Control make_control(GDALProgressFunc progress, void* progress_data) {
  Control control{thread_count()};
  if (progress != nullptr)
    control.progress = [=](double done) { return progress(done, "", progress_data) != FALSE; };
  return control;
}

} // namespace polyframe::driver
