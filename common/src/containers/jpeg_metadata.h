#pragma once

#include "containers/jpeg_header.h"
#include "polyframe/frame.h"

namespace polyframe {

constexpr std::size_t largest_segment_payload = 65533;

[[nodiscard]] Metadata read_jpeg_metadata(const Source& source, const JpegHeader& header);
/// What `metadata` has already comes first.
void add_jpeg_metadata(Metadata& metadata, const Source& source, std::span<const Segment> segments);
[[nodiscard]] std::optional<Resolution> jfif_resolution(const Source& source, const JpegHeader& header);

[[nodiscard]] bool fits_segment(SegmentKind kind, std::size_t body_size);
/// Throws `ErrorKind::unsupported` for a body that does not fit.
[[nodiscard]] Bytes make_segment(SegmentKind kind, std::span<const std::uint8_t> body);
[[nodiscard]] Bytes jfif_segment(const std::optional<Resolution>& resolution);

/// The segments for `metadata`, apart so that MPF or Stim can go between them.
struct MetadataSegments {
  Bytes exif;
  Bytes others;
  std::vector<std::string> left_out; ///< Names of the kinds too large for JPEG.
};

[[nodiscard]] MetadataSegments make_segments(const Metadata& metadata);

} // namespace polyframe
