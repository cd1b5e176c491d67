#include "polyframe/segments.h"

#include <algorithm>

#include "containers/segment_list.h"
#include "formats/phone/phone_names.h"
#include "io/text.h"

namespace polyframe {
namespace {

struct JoinedKind {
  std::string name;
  SegmentMark mark;
};

/// In the order of writing. A segment is of the last kind that fits it.
std::vector<JoinedKind> joined_kinds() {
  constexpr std::uint8_t app0 = 0xE0, app_count = 16;
  std::vector<JoinedKind> kinds;
  for (std::uint8_t n = 0; n < app_count; ++n)
    kinds.push_back({concat("app", n), {static_cast<std::uint8_t>(app0 + n), ""}});
  kinds.push_back({"fpxr", flashpix_mark});
  kinds.push_back({"iso21496", phone::iso_gain_map});
  return kinds;
}

/// Empty for a segment that is not APPn.
std::string joined_name(ByteView segment) {
  static const std::vector<JoinedKind> kinds = joined_kinds();
  std::string name;
  for (const JoinedKind& kind : kinds)
    if (has_mark(segment, kind.mark))
      name = kind.name;
  return name;
}

/// Segments of a series, such as extended XMP, each start with the same name.
void append_series(Bytes& segments, std::uint8_t marker, ByteView rest) {
  constexpr std::size_t shortest_name = 4, longest_name = 64, largest_body = 65533;
  while (rest.size() > 0) {
    const std::string_view text = rest.text();
    std::size_t length = std::min(text.size(), largest_body);
    if (const std::size_t name = text.substr(0, longest_name).find('\0'); name >= shortest_name && name < length)
      length = std::min(length, text.substr(0, length + name + 1).find(text.substr(0, name + 1), name + 1));
    append_segment(segments, {marker, ""}, rest.sub(0, length).bytes());
    rest = rest.from(length);
  }
}

} // namespace

std::vector<std::string> joined_segment_names() {
  std::vector<std::string> names;
  std::ranges::transform(joined_kinds(), std::back_inserter(names), &JoinedKind::name);
  return names;
}

JoinedSegments join_segments(const Bytes& segments) {
  JoinedSegments joined;
  for (const ByteView segment : whole_segments(segments))
    if (const std::string name = joined_name(segment); !name.empty())
      append(joined[name], segment.from(4).bytes());
  return joined;
}

Bytes split_segments(JoinedSegments joined, std::span<const Origin> origins) {
  Bytes segments;
  for (const Origin& origin : joined.empty() ? std::span<const Origin>() : origins) {
    const Bytes as_read = origin.file.whole_metadata(origin.frame).segments;
    JoinedSegments unchanged = join_segments(as_read);
    std::erase_if(unchanged, [&](const auto& read) {
      return !joined.contains(read.first) || joined.at(read.first) != read.second;
    });
    for (const ByteView segment : whole_segments(as_read))
      if (unchanged.contains(joined_name(segment)))
        append(segments, segment.bytes());
    std::erase_if(joined, [&](const auto& given) { return unchanged.contains(given.first); });
  }
  for (const JoinedKind& kind : joined_kinds())
    if (joined.contains(kind.name))
      append_series(segments, kind.mark.marker, ByteView(joined.at(kind.name)));
  return segments;
}

} // namespace polyframe
