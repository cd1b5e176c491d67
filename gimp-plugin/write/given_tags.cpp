#include "write/given_tags.h"

#include <algorithm>

#include "owned.h"

namespace polyframe::gimp {
namespace {

std::string bare_tag_name(const OptionValue& tag, Format format) {
  const std::string prefix = std::string(format_info(format).lower_name) + ":";
  if (!tag.name.starts_with(prefix))
    throw Error(ErrorKind::option, formatted(_("%s cannot be set: this exporter's tags begin with \"%s\""),
                                             tag.name.c_str(), prefix.c_str()));
  return tag.name.substr(prefix.size());
}

/// As in the core, letter case and underscores are free.
bool same_tag(std::string a, std::string b) {
  std::erase(a, '_');
  std::erase(b, '_');
  return g_ascii_strcasecmp(a.c_str(), b.c_str()) == 0;
}

} // namespace

void set_given_tags(std::span<const OptionValue> tags, Format format, std::span<FrameToWrite> frames) {
  std::vector<Frame*> pictures;
  for (FrameToWrite& each : frames)
    if (each.frame.role == Role::picture)
      pictures.push_back(&each.frame);
  for (const OptionValue& tag : tags) {
    const std::string name = bare_tag_name(tag, format);
    const std::vector<std::string> values = take_strings(g_strsplit(tag.value.c_str(), ",", 0));
    if (values.size() != 1 && values.size() != pictures.size())
      throw Error(ErrorKind::option, formatted(_("%s needs one value, or one for each picture"), tag.name.c_str()));
    for (std::size_t i = 0; i < pictures.size(); ++i) {
      std::erase_if(pictures[i]->properties,
                    [&](const Property& old) { return old.format == format && old.name == name; });
      pictures[i]->properties.push_back({format, name, clean_text(values[i % values.size()])});
    }
  }
}

void require_given_tags(std::span<const OptionValue> tags, Format format, const Bytes& file) {
  if (tags.empty())
    return;
  const File written = File::open(borrowed_source(file, ""), format);
  for (const OptionValue& tag : tags) {
    const std::string name = bare_tag_name(tag, format);
    const auto has_it = [&](const Frame& frame) {
      return std::ranges::any_of(frame.properties, [&](const Property& each) { return same_tag(each.name, name); });
    };
    if (std::ranges::none_of(written.frames(), has_it))
      throw Error(ErrorKind::option,
                  formatted(_("%s cannot be set: a file of this kind has no tag of that name"), tag.name.c_str()));
  }
}

} // namespace polyframe::gimp
