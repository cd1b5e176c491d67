#include "containers/jpeg_metadata.h"

#include <cmath>
#include <map>

#include "containers/segment_list.h"

namespace polyframe {
namespace {

/// The chunks carry their numbers, and need not be in order. An incomplete profile is of no use.
Bytes join_icc_chunks(const std::vector<Bytes>& chunks) {
  std::map<int, ByteView> numbered;
  for (const Bytes& chunk : chunks)
    if (chunk.size() > 2 && chunk[1] == chunks.size())
      numbered.emplace(chunk[0], ByteView(chunk).from(2));
  Bytes profile;
  if (numbered.size() == chunks.size())
    for (const auto& chunk : numbered)
      append(profile, chunk.second.bytes());
  return profile;
}

void append_in_chunks(Bytes& to, SegmentKind kind, std::span<const std::uint8_t> data) {
  const bool numbered = kind == SegmentKind::icc;
  const std::size_t room = largest_segment_payload - segment_type(kind).identifier.size() - (numbered ? 2 : 0);
  const std::size_t count = (data.size() + room - 1) / room;
  for (std::size_t i = 0; i < count; ++i) {
    Bytes body = numbered ? Bytes{static_cast<std::uint8_t>(i + 1), static_cast<std::uint8_t>(count)} : Bytes();
    append(body, data.subspan(i * room, std::min(room, data.size() - i * room)));
    append(to, make_segment(kind, body));
  }
}

/// Extended XMP is part of the packet that names its GUID, and must not outlive that.
bool is_orphaned_extension(ByteView segment, const Bytes& xmp) {
  constexpr std::size_t guid_size = 32;
  return has_mark(segment, extended_xmp_mark) &&
         ByteView(xmp).text().find(segment.text().substr(4 + extended_xmp_mark.identifier.size(), guid_size)) ==
             std::string_view::npos;
}

/// `Metadata::segments` has been through the host, so only whole segments of foreign kinds, and repeats, are let in.
void append_foreign(Bytes& to, const Metadata& metadata) {
  using enum SegmentKind;
  for (const ByteView segment : whole_segments(metadata.segments))
    if (const SegmentKind kind = kind_of_segment(segment);
        (kind == other_app || kind == gain_map || kind == xmp || kind == comment ||
         (kind == exif && !metadata.exif.empty())) &&
        !is_orphaned_extension(segment, metadata.xmp))
      append(to, segment.bytes());
}

} // namespace

Metadata read_jpeg_metadata(const Source& source, const JpegHeader& header) {
  Metadata metadata;
  add_jpeg_metadata(metadata, source, header.segments);
  return metadata;
}

void add_jpeg_metadata(Metadata& metadata, const Source& source, std::span<const Segment> segments) {
  std::vector<Bytes> icc_chunks;
  for (const Segment& segment : segments) {
    const auto body = [&] { return read_some(source, segment.body); };
    if (segment.kind == SegmentKind::exif && metadata.exif.empty())
      metadata.exif = body();
    else if (segment.kind == SegmentKind::xmp && metadata.xmp.empty())
      metadata.xmp = body();
    else if (segment.kind == SegmentKind::icc)
      icc_chunks.push_back(body());
    else if (segment.kind == SegmentKind::photoshop)
      append(metadata.iptc, body());
    else if (segment.kind == SegmentKind::comment && metadata.comment.empty())
      metadata.comment = clean_text(ByteView(body()).text());
    else if (segment.kind == SegmentKind::other_app || segment.kind == SegmentKind::gain_map)
      append(metadata.segments, read_some(source, segment.whole));
  }
  if (metadata.icc.empty())
    metadata.icc = join_icc_chunks(icc_chunks);
}

std::optional<Resolution> jfif_resolution(const Source& source, const JpegHeader& header) {
  const Segment* jfif = header.find(SegmentKind::jfif);
  if (jfif == nullptr || jfif->body.size < 7)
    return std::nullopt;
  const Bytes bytes = read_all(source, {jfif->body.offset, 7}, "the JFIF segment");
  const ByteView body(bytes);
  const int unit = body.u8(2);
  const Resolution resolution{static_cast<double>(body.u16(3)), static_cast<double>(body.u16(5)),
                              static_cast<Resolution::Unit>(unit <= 2 ? unit : 0)};
  const bool says_nothing = resolution.unit == Resolution::Unit::none && resolution.x == resolution.y;
  return resolution.x == 0 || resolution.y == 0 || says_nothing ? std::nullopt : std::optional(resolution);
}

bool fits_segment(SegmentKind kind, std::size_t body_size) {
  return segment_type(kind).identifier.size() + body_size <= largest_segment_payload;
}

Bytes make_segment(SegmentKind kind, std::span<const std::uint8_t> body) {
  if (!fits_segment(kind, body.size()))
    throw Error(ErrorKind::unsupported, "the tags do not fit the 64 KB of a JPEG segment");
  const SegmentType& type = segment_type(kind);
  Bytes segment{0xFF, type.marker};
  append_number(segment, 2 + type.identifier.size() + body.size(), 2, ByteOrder::big);
  append(segment, type.identifier);
  append(segment, body);
  return segment;
}

Bytes jfif_segment(const std::optional<Resolution>& resolution) {
  Resolution density = resolution.value_or(Resolution{1, 1});
  if (density.unit == Resolution::Unit::none && density.x != density.y && density.y > 0)
    density = {1000 * density.x / density.y, 1000};
  Bytes body{1, 1, static_cast<std::uint8_t>(density.unit)};
  for (const double dots : {density.x, density.y})
    append_number(body, dots >= 1 ? std::lround(std::min(dots, 65535.0)) : 1, 2, ByteOrder::big);
  append_number(body, 0, 2, ByteOrder::big);
  return make_segment(SegmentKind::jfif, body);
}

MetadataSegments make_segments(const Metadata& metadata) {
  MetadataSegments segments;
  const auto add = [&](Bytes& to, SegmentKind kind, const Bytes& body, const char* name) {
    if (!fits_segment(kind, body.size()))
      segments.left_out.emplace_back(name);
    else if (!body.empty())
      append(to, make_segment(kind, body));
  };
  add(segments.exif, SegmentKind::exif, metadata.exif, "Exif data");
  add(segments.others, SegmentKind::xmp, metadata.xmp, "XMP packet");
  if (metadata.icc.size() <= 255 * (largest_segment_payload - 14))
    append_in_chunks(segments.others, SegmentKind::icc, metadata.icc);
  else
    segments.left_out.emplace_back("colour profile");
  append_in_chunks(segments.others, SegmentKind::photoshop, metadata.iptc);
  append_foreign(segments.others, metadata);
  if (find_segments(metadata.segments, {marker::comment, ""}).empty()) // Otherwise they are its own bytes.
    add(segments.others, SegmentKind::comment, to_bytes(metadata.comment), "comment");
  return segments;
}

} // namespace polyframe
