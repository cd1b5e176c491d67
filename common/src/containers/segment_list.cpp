#include "containers/segment_list.h"

namespace polyframe {

std::vector<ByteView> whole_segments(const Bytes& segments) {
  std::vector<ByteView> all;
  for (ByteView rest(segments);
       rest.size() >= 4 && rest.u8(0) == 0xFF && rest.u16(2) >= 2 && rest.holds(2, rest.u16(2));)
    rest = rest.from(all.emplace_back(rest.sub(0, 2 + rest.u16(2))).size());
  return all;
}

SegmentKind kind_of_segment(ByteView segment) {
  return segment_at(*borrowed_source(segment.bytes(), ""), {0, segment.size()}).kind;
}

bool has_mark(ByteView segment, const SegmentMark& mark) {
  return segment.u8(1) == mark.marker && segment.from(4).text().starts_with(mark.identifier);
}

std::vector<ByteView> find_segments(const Bytes& segments, const SegmentMark& mark) {
  std::vector<ByteView> bodies;
  for (const ByteView segment : whole_segments(segments))
    if (has_mark(segment, mark))
      bodies.push_back(segment.from(4 + mark.identifier.size()));
  return bodies;
}

std::map<std::uint8_t, Bytes> data_by_marker(const Bytes& segments) {
  constexpr std::size_t head = 4, flashpix_head = head + 13;
  std::map<std::uint8_t, Bytes> joined;
  for (const ByteView segment : whole_segments(segments))
    append(joined[segment.u8(1)],
           segment.from(has_mark(segment, flashpix_mark) ? std::min(flashpix_head, segment.size()) : head).bytes());
  return joined;
}

void remove_segments(Bytes& segments, const SegmentMark& mark) {
  Bytes kept;
  for (const ByteView segment : whole_segments(segments))
    if (!has_mark(segment, mark))
      append(kept, segment.bytes());
  segments = std::move(kept);
}

void append_segment(Bytes& segments, const SegmentMark& mark, std::span<const std::uint8_t> body) {
  append(segments, Bytes{0xFF, mark.marker});
  append_number(segments, 2 + mark.identifier.size() + body.size(), 2, ByteOrder::big);
  append(segments, mark.identifier);
  append(segments, body);
}

} // namespace polyframe
