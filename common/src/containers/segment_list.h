#pragma once

#include "io/byte_view.h"

// For `Metadata::segments`. The list ends where it is damaged.

namespace polyframe {

/// How one kind of segment begins.
struct SegmentMark {
  std::uint8_t marker;
  std::string_view identifier;
};

/// Each with its marker and length.
[[nodiscard]] std::vector<ByteView> whole_segments(const Bytes& segments);
[[nodiscard]] bool has_mark(ByteView segment, const SegmentMark& mark);
/// What follows the identifier in each such segment.
[[nodiscard]] std::vector<ByteView> find_segments(const Bytes& segments, const SegmentMark& mark);
void remove_segments(Bytes& segments, const SegmentMark& mark);
/// `body` must fit a segment.
void append_segment(Bytes& segments, const SegmentMark& mark, std::span<const std::uint8_t> body);

} // namespace polyframe
