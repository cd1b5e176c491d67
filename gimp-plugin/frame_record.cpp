#include "frame_record.h"

#include <algorithm>
#include <array>
#include <climits>

#include "text.h"

namespace polyframe::gimp {
namespace {

constexpr int version = 1;
constexpr const char* text_parasite = "polyframe-frame";
constexpr const char* frame_group = "Frame";
constexpr const char* properties_group = "Properties";
constexpr std::array<std::pair<const char*, Bytes Metadata::*>, 5> binary_parasites{{
    {"polyframe-exif", &Metadata::exif},
    {"polyframe-xmp", &Metadata::xmp},
    {"polyframe-icc", &Metadata::icc},
    {"polyframe-iptc", &Metadata::iptc},
    {"polyframe-segments", &Metadata::segments},
}};
constexpr std::array<std::pair<const char*, Resolution::Unit>, 3> unit_names{{
    {"none", Resolution::Unit::none},
    {"inch", Resolution::Unit::inch},
    {"centimetre", Resolution::Unit::centimetre},
}};

using KeyFile = Owned<GKeyFile, g_key_file_unref>;

std::string text_at(GKeyFile* keys, const char* group, const char* key) {
  return clean_text(take_string(g_key_file_get_string(keys, group, key, nullptr)));
}

int number_at(GKeyFile* keys, const char* key, int lowest, int highest) {
  gint64 value = 0;
  if (!g_ascii_string_to_signed(text_at(keys, frame_group, key).c_str(), 10, lowest, highest, &value, nullptr))
    throw Error(ErrorKind::damaged, formatted(_("its frame data has no valid %s"), key));
  return static_cast<int>(value);
}

std::optional<Resolution> read_resolution(GKeyFile* keys) {
  const double x = g_key_file_get_double(keys, frame_group, "XResolution", nullptr);
  const double y = g_key_file_get_double(keys, frame_group, "YResolution", nullptr);
  const std::string unit_name = text_at(keys, frame_group, "ResolutionUnit");
  for (const auto& [name, unit] : unit_names)
    if (unit_name == name && x > 0 && x < INT_MAX && y > 0 && y < INT_MAX)
      return Resolution{x, y, unit};
  return std::nullopt;
}

View read_view(GKeyFile* keys) {
  OpenOptions options{.limits = {}};
  try {
    set_option(options, "view", text_at(keys, frame_group, "View"));
  } catch (const Error&) {
    return View::frames; // There is none, or one of a later release.
  }
  return options.view;
}

std::optional<Provenance> read_provenance(GKeyFile* keys) {
  try {
    return Provenance::parse(text_at(keys, frame_group, "Provenance"));
  } catch (const Error&) {
    return std::nullopt; // There is none, or one of a later release.
  }
}

bool is_property_name(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, [](char c) { return g_ascii_isalnum(c) || c == '_'; });
}

/// Keys of formats that this release does not know are passed over.
std::vector<Property> read_properties(GKeyFile* keys) {
  std::vector<Property> properties;
  for (const std::string& key : take_strings(g_key_file_get_keys(keys, properties_group, nullptr, nullptr)))
    for (const FormatInfo& info : formats())
      if (const std::string prefix = std::string(info.lower_name) + ":";
          key.starts_with(prefix) && is_property_name(key.substr(prefix.size())))
        properties.push_back({info.format, key.substr(prefix.size()), text_at(keys, properties_group, key.c_str())});
  return properties;
}

} // namespace

void write_record(const Parasites& parasites, const FrameRecord& record) {
  const Frame& frame = record.frame;
  const KeyFile owner(g_key_file_new());
  GKeyFile* keys = owner.get();
  g_key_file_set_integer(keys, frame_group, "Version", version);
  g_key_file_set_uint64(keys, frame_group, "Index", record.source.index);
  g_key_file_set_string(keys, frame_group, "Role", std::string(role_name(frame.role)).c_str());
  g_key_file_set_integer(keys, frame_group, "Width", frame.size.width);
  g_key_file_set_integer(keys, frame_group, "Height", frame.size.height);
  g_key_file_set_integer(keys, frame_group, "Channels", frame.pixels.channels);
  g_key_file_set_integer(keys, frame_group, "Orientation", frame.orientation);
  if (frame.resolution) {
    g_key_file_set_double(keys, frame_group, "XResolution", frame.resolution->x);
    g_key_file_set_double(keys, frame_group, "YResolution", frame.resolution->y);
    for (const auto& [name, unit] : unit_names)
      if (unit == frame.resolution->unit)
        g_key_file_set_string(keys, frame_group, "ResolutionUnit", name);
  }
  if (record.view != View::frames)
    g_key_file_set_string(keys, frame_group, "View", std::string(view_name(record.view)).c_str());
  if (record.half)
    g_key_file_set_boolean(keys, frame_group, "Half", TRUE);
  if (!record.metadata.comment.empty())
    g_key_file_set_string(keys, frame_group, "Comment", record.metadata.comment.c_str());
  if (record.source.provenance)
    g_key_file_set_string(keys, frame_group, "Provenance", record.source.provenance->text().c_str());
  for (const Property& property : frame.properties) {
    const std::string key = std::string(format_info(property.format).lower_name) + ":" + property.name;
    g_key_file_set_string(keys, properties_group, key.c_str(), property.value.c_str());
  }

  parasites.set_text(text_parasite, take_string(g_key_file_to_data(keys, nullptr, nullptr)), Lifetime::saved);
  parasites.set_text(source_parasite, record.source.path, Lifetime::session);
  for (const auto& [name, member] : binary_parasites)
    parasites.set_bytes(name, record.metadata.*member, Lifetime::saved);
}

bool has_record(const Parasites& parasites) {
  return !parasites.text(text_parasite).empty();
}

std::optional<FrameRecord> read_record(const Parasites& parasites) {
  const std::string text = parasites.text(text_parasite);
  if (text.empty())
    return std::nullopt;
  const KeyFile owner(g_key_file_new());
  GKeyFile* keys = owner.get();
  if (!g_key_file_load_from_data(keys, text.data(), text.size(), G_KEY_FILE_NONE, nullptr))
    throw Error(ErrorKind::damaged, _("its frame data is damaged"));
  if (number_at(keys, "Version", 1, INT_MAX) > version)
    throw Error(ErrorKind::unsupported, _("its frame data is from a later release of Polyframe"));

  FrameRecord record;
  Frame& frame = record.frame;
  record.source = {static_cast<std::size_t>(number_at(keys, "Index", 0, INT_MAX)), parasites.text(source_parasite),
                   read_provenance(keys)};
  frame.role = parse_role(text_at(keys, frame_group, "Role")).value_or(Role::auxiliary);
  frame.size = {number_at(keys, "Width", 1, GIMP_MAX_IMAGE_SIZE), number_at(keys, "Height", 1, GIMP_MAX_IMAGE_SIZE)};
  frame.pixels.channels = number_at(keys, "Channels", 1, 3) == 1 ? 1 : 3;
  frame.orientation = number_at(keys, "Orientation", 1, 8);
  frame.resolution = read_resolution(keys);
  frame.properties = read_properties(keys);
  record.view = read_view(keys);
  record.half = g_key_file_get_boolean(keys, frame_group, "Half", nullptr);
  record.metadata.comment = text_at(keys, frame_group, "Comment");
  for (const auto& [name, member] : binary_parasites)
    record.metadata.*member = parasites.bytes(name);
  return record;
}

} // namespace polyframe::gimp
