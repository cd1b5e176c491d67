#include "containers/jpeg_header.h"

#include <algorithm>
#include <array>

#include "io/byte_view.h"

namespace polyframe {
namespace {

using namespace std::string_view_literals;

constexpr std::array<SegmentType, 13> segment_types{{
    {SegmentKind::jfif, 0xE0, "JFIF\0"sv, "JFIF"},
    {SegmentKind::jfxx, 0xE0, "JFXX\0"sv, "JFXX"},
    {SegmentKind::ciff, 0xE0, "", "CIFF"},
    {SegmentKind::exif, 0xE1, "Exif\0\0"sv, "Exif"},
    {SegmentKind::xmp, 0xE1, "http://ns.adobe.com/xap/1.0/\0"sv, "XMP"},
    {SegmentKind::icc, 0xE2, "ICC_PROFILE\0"sv, "ICC"},
    {SegmentKind::mpf, 0xE2, "MPF\0"sv, "MPF"},
    {SegmentKind::gain_map, 0xE2, "urn:iso:std:iso:ts:21496:-1\0"sv, "ISO 21496-1"},
    {SegmentKind::stim, 0xE3, "Stim\0\0"sv, "Stim"},
    {SegmentKind::jps, 0xE3, "_JPSJPS_", "JPS"},
    {SegmentKind::photoshop, 0xED, "Photoshop 3.0\0"sv, "Photoshop"},
    {SegmentKind::adobe, 0xEE, "Adobe", "Adobe"},
    {SegmentKind::comment, 0xFE, "", "Comment"},
}};

bool matches(const SegmentType& type, std::string_view payload) {
  if (type.kind == SegmentKind::ciff)
    return payload.size() >= 14 && payload.substr(6, 8) == "HEAPJPGM";
  if (type.kind == SegmentKind::exif) // Some cameras pad the identifier with FF.
    return payload.size() >= 6 && payload.starts_with("Exif\0"sv);
  return payload.starts_with(type.identifier);
}

Segment classify(std::uint8_t code, Extent whole, std::string_view payload) {
  Segment segment{code >= marker::app0 && code <= marker::app15 ? SegmentKind::other_app : SegmentKind::coding, code,
                  whole, Extent{whole.offset + 4, whole.size - 4}};
  for (const SegmentType& type : segment_types)
    if (type.marker == code && matches(type, payload)) {
      segment.kind = type.kind;
      segment.body = {segment.body.offset + type.identifier.size(), segment.body.size - type.identifier.size()};
    }
  return segment;
}

bool is_frame_header(std::uint8_t code) {
  return code >= marker::sof0 && code <= 0xCF && code != 0xC4 && code != 0xC8 && code != 0xCC;
}

void take_frame_header(JpegHeader& header, std::uint8_t code, ByteView body) {
  if (header.process != 0)
    throw Error(ErrorKind::damaged, "the JPEG image has two frame headers");
  header.process = code;
  header.precision = body.u8(0);
  header.size = {body.u16(3), body.u16(1)};
  header.components = body.u8(5);
  if (header.components == 1) // Its sampling factors do not group blocks.
    return;
  for (int i = 0; i < std::min(header.components, 4); ++i) {
    const int factors = body.u8(7 + 3 * i);
    header.mcu = {std::max(header.mcu.width, 8 * (factors >> 4)), std::max(header.mcu.height, 8 * (factors & 15))};
    if (i == 0 ? header.mcu.area() > 256 || header.mcu.width == 24 || header.mcu.height > 16 : factors != 0x11)
      header.common_sampling = false;
  }
}

void walk(const Source& source, JpegHeader& header, Budget& budget, std::uint64_t stop) {
  std::array<std::uint8_t, 40> head{};
  for (std::uint64_t& at = header.scan_start;;) {
    const std::size_t count = at < stop ? source.read(at, head) : 0;
    const ByteView bytes({head.data(), count});
    if (bytes.size() < 4)
      throw Error(ErrorKind::damaged, "the JPEG header is cut off");
    const std::uint8_t code = bytes.u8(1);
    // Like libjpeg, pass over fill bytes, stray bytes and markers that stand alone.
    if (bytes.u8(0) != 0xFF || code == 0xFF || code <= 1 || (code >= marker::rst0 && code <= marker::rst7)) {
      at += std::min(bytes.text().find('\xFF', 1), bytes.size());
      continue;
    }
    if (code == marker::soi || code == marker::eoi || code < marker::sof0 || bytes.u16(2) < 2)
      throw Error(ErrorKind::damaged, "the JPEG header is corrupt");

    const std::size_t length = bytes.u16(2) + 2;
    const ByteView payload = bytes.sub(4, std::min(length, bytes.size()) - 4);
    budget.spend(length + 2 * sizeof(Segment));
    header.segments.push_back(classify(code, {at, length}, payload.text()));
    at += length;
    if (payload.size() < std::min(length, head.size()) - 4)
      throw Error(ErrorKind::damaged, "the JPEG header is cut off");
    if (is_frame_header(code))
      take_frame_header(header, code, payload);
    else if (code == marker::dri)
      header.restart_interval = payload.u16(0);
    if (code == marker::sos) {
      if (header.process == 0)
        throw Error(ErrorKind::damaged, "the JPEG image has no frame header");
      header.single_scan = header.process <= marker::sof1 && payload.u8(0) == header.components;
      return;
    }
  }
}

} // namespace

const SegmentType& segment_type(SegmentKind kind) {
  return segment_types.at(static_cast<std::size_t>(kind));
}

const Segment* JpegHeader::find(SegmentKind kind) const {
  const auto found = std::ranges::find(segments, kind, &Segment::kind);
  return found == segments.end() ? nullptr : &*found;
}

Segment segment_at(const Source& source, Extent whole) {
  const Bytes head = read_all(source, {whole.offset, std::min<std::uint64_t>(whole.size, 40)}, "a JPEG segment");
  return classify(ByteView(head).u8(1), whole, ByteView(head).from(4).text());
}

bool starts_jpeg(const Source& source, std::uint64_t offset) {
  return ByteView(read_some(source, {offset, 3})).text() == "\xFF\xD8\xFF";
}

JpegHeader read_jpeg_header(const Source& source, std::uint64_t offset, Budget& budget, std::uint64_t stop) {
  JpegHeader header{offset, offset};
  if (!starts_jpeg(source, offset)) {
    header.fault = "no JPEG image starts there";
    return header;
  }
  header.scan_start += 2;
  try {
    walk(source, header, budget, stop);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged)
      throw;
    header.fault = error.cause();
  }
  return header;
}

} // namespace polyframe
