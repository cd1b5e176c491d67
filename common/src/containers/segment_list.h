#pragma once

#include <map>

#include "containers/jpeg_header.h"
#include "io/byte_view.h"

// For `Metadata::segments`. The list ends where it is damaged.

namespace polyframe {

/// How one kind of segment begins.
struct SegmentMark {
  std::uint8_t marker;
  std::string_view identifier;
};

/// Then the packet's MD5 digest in hex, its length, and the offset of this part.
inline constexpr SegmentMark extended_xmp_mark{0xE1, {"http://ns.adobe.com/xmp/extension/\0", 35}};
inline constexpr SegmentMark flashpix_mark{0xE2, "FPXR"};

/// Each with its marker and length.
[[nodiscard]] std::vector<ByteView> whole_segments(const Bytes& segments);
[[nodiscard]] SegmentKind kind_of_segment(ByteView segment);
[[nodiscard]] bool has_mark(ByteView segment, const SegmentMark& mark);
/// What follows the identifier in each such segment.
[[nodiscard]] std::vector<ByteView> find_segments(const Bytes& segments, const SegmentMark& mark);
/// The data of all segments that have one marker, joined, since a picture may be spread over them.
[[nodiscard]] std::map<std::uint8_t, Bytes> data_by_marker(const Bytes& segments);
void remove_segments(Bytes& segments, const SegmentMark& mark);
/// `body` must fit a segment.
void append_segment(Bytes& segments, const SegmentMark& mark, std::span<const std::uint8_t> body);

} // namespace polyframe
