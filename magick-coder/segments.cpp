#include "segments.h"

#include <algorithm>
#include <map>

namespace polyframe::magick {
namespace {

using namespace std::string_view_literals;

constexpr int app0 = 0xE0, app2 = 0xE2, app_count = 16;
constexpr std::size_t largest_payload = 65533;

/// The JPEG coder drops these APP2 segments, and writes any profile whose name starts with "app". Under other names
/// they stay out of a plain JPEG, where one would announce a missing gain map and the other show the unedited picture.
struct NamedSegment {
  std::string_view profile;
  std::string_view identifier;
};
constexpr std::array<NamedSegment, 2> named_segments{
    {{"iso21496", "urn:iso:std:iso:ts:21496:-1\0"sv}, {"fpxr", "FPXR\0"sv}}};

struct AppSegment {
  int marker;
  std::string_view payload;

  [[nodiscard]] std::string profile() const {
    for (const NamedSegment& named : named_segments)
      if (marker == app2 && payload.starts_with(named.identifier))
        return std::string(named.profile);
    return "app" + std::to_string(marker - app0);
  }

  void append_to(Bytes& segments) const {
    const std::size_t length = payload.size() + 2;
    for (const std::size_t byte : {std::size_t{0xFF}, static_cast<std::size_t>(marker), length >> 8, length & 0xFF})
      segments.push_back(static_cast<std::uint8_t>(byte));
    segments.insert(segments.end(), payload.begin(), payload.end());
  }
};

std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

std::vector<AppSegment> list_segments(const Bytes& segments) {
  std::vector<AppSegment> list;
  for (std::size_t at = 0; at + 4 <= segments.size();) {
    const std::size_t length = segments[at + 2] << 8 | segments[at + 3];
    if (length < 2 || at + 2 + length > segments.size())
      break;
    list.push_back({segments[at + 1], as_text(segments.data() + at + 4, length - 2)});
    at += 2 + length;
  }
  return list;
}

/// Each profile as one segment, however long.
std::map<std::string, AppSegment> joined_segments(const Image* image) {
  std::map<std::string, AppSegment> joined;
  const auto add = [&](const std::string& name, int marker) {
    if (const StringInfo* profile = GetImageProfile(image, name.c_str()))
      joined[name] = {marker, as_text(GetStringInfoDatum(profile), GetStringInfoLength(profile))};
  };
  for (int n = 0; n < app_count; ++n)
    add("app" + std::to_string(n), app0 + n);
  for (const NamedSegment& named : named_segments)
    add(std::string(named.profile), app2);
  return joined;
}

/// Segments of a series, such as extended XMP, each start with the same name.
void append_by_identifier(Bytes& segments, const AppSegment& joined) {
  constexpr std::size_t shortest_name = 4, longest_name = 64;
  for (std::string_view rest = joined.payload; !rest.empty();) {
    std::size_t length = std::min(rest.size(), largest_payload);
    if (const std::size_t name = rest.substr(0, longest_name).find('\0'); name >= shortest_name && name < length)
      length = std::min(length, rest.substr(0, length + name + 1).find(rest.substr(0, name + 1), name + 1));
    AppSegment{joined.marker, rest.substr(0, length)}.append_to(segments);
    rest.remove_prefix(length);
  }
}

} // namespace

std::vector<SegmentProfile> profiles_for(const Bytes& segments) {
  std::vector<SegmentProfile> profiles;
  for (const AppSegment& segment : list_segments(segments)) {
    const std::string name = segment.profile();
    const auto found = std::ranges::find(profiles, name, &SegmentProfile::name);
    Bytes& data = found != profiles.end() ? found->data : profiles.emplace_back(SegmentProfile{name}).data;
    data.insert(data.end(), segment.payload.begin(), segment.payload.end());
  }
  return profiles;
}

Bytes segments_of(const Image* image, std::span<const Origin> origins) {
  std::map<std::string, AppSegment> joined = joined_segments(image);
  Bytes segments;
  for (const Origin& origin : joined.empty() ? std::span<const Origin>() : origins) {
    const Bytes as_read = origin.file.whole_metadata(origin.frame).segments;
    std::vector<std::string> unchanged;
    for (const auto& [name, data] : profiles_for(as_read))
      if (joined.contains(name) && joined.at(name).payload == as_text(data.data(), data.size())) {
        joined.erase(name);
        unchanged.push_back(name);
      }
    for (const AppSegment& segment : list_segments(as_read))
      if (std::ranges::count(unchanged, segment.profile()) > 0)
        segment.append_to(segments);
  }
  for (const auto& [name, profile] : joined)
    append_by_identifier(segments, profile);
  return segments;
}

} // namespace polyframe::magick
