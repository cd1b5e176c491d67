#include "codecs/jpeg/jpeg_stream.h"

#include "containers/jpeg_scan.h"
#include "io/byte_view.h"
#include "io/text.h"

namespace polyframe {
namespace {

/// A block of 64 pixels takes a bit at least.
std::uint64_t most_pixels_in(std::uint64_t data_size) {
  return (1 << 16) + 512 * data_size;
}

} // namespace

bool JpegStream::is_cut_early() const {
  return static_cast<std::uint64_t>(header.size.area()) > most_pixels_in(end - header.scan_start);
}

Bytes JpegStream::coding_header(int height) const {
  Bytes bytes{0xFF, marker::soi};
  for (const Segment& segment : header.segments) {
    if (segment.kind != SegmentKind::coding && segment.kind != SegmentKind::jfif && segment.kind != SegmentKind::adobe)
      continue;
    const std::size_t at = bytes.size();
    append(bytes, read_all(*source, segment.whole, "the JPEG header"));
    if (segment.marker == header.process)
      put_number(bytes, at + 5, height, 2, ByteOrder::big);
  }
  return bytes;
}

Extent JpegStream::scans() const {
  return {header.scan_start, find_jpeg_end(*sub_source(source, {0, end}), header).offset - header.scan_start};
}

void JpegStream::append_coded_data(Bytes& to) const {
  const SourcePtr data = sub_source(source, {0, end});
  MarkerScanner scanner(*data, header.scan_start);
  std::uint64_t from = header.scan_start;
  const JpegEnd real_end = find_jpeg_end(*data, scanner, [&](Extent segment) {
    append_some(to, *data, {from, segment.offset - from});
    from = segment.end();
  });
  append_some(to, *data, {from, real_end.offset - from});
}

std::vector<Segment> JpegStream::late_segments(Budget& budget) const {
  const SourcePtr data = sub_source(source, {0, end});
  MarkerScanner scanner(*data, header.scan_start);
  std::vector<Segment> segments;
  find_jpeg_end(*data, scanner, [&](Extent whole) {
    budget.spend(whole.size + 2 * sizeof(Segment));
    segments.push_back(segment_at(*data, whole));
  });
  return segments;
}

void require_decodable(const JpegStream& stream, const Limits& limits, MayBeCut cut) {
  const JpegHeader& header = stream.header;
  if (!header.fault.empty())
    throw Error(ErrorKind::damaged, header.fault);
  if (stream.end <= header.scan_start)
    throw Error(ErrorKind::damaged, "the JPEG image is cut off before its data");
  if (header.size.area() == 0)
    throw Error(ErrorKind::damaged, concat("the JPEG header gives a size of ", header.size));
  if ((header.process & 7) > 2)
    throw Error(ErrorKind::unsupported, "lossless and hierarchical JPEG are not supported");
  if (header.precision != 8 || header.components == 0 || header.components == 2 || header.components > 4)
    throw Error(ErrorKind::unsupported,
                concat("JPEG with ", header.components, " components of ", header.precision, " bits is not supported"));
  enforce_pixels(limits, header.size.width, header.size.height);
  // Without this, a few bytes could claim gigabytes and minutes. A real picture's first rows take more.
  const std::uint64_t data_size = stream.end - header.scan_start;
  const std::uint64_t most = cut == MayBeCut::early ? (16 << 20) + 16384 * data_size : most_pixels_in(data_size);
  if (static_cast<std::uint64_t>(header.size.area()) > most)
    throw Error(ErrorKind::damaged, concat("the JPEG image is cut off or corrupt: ", data_size, " bytes cannot hold ",
                                           header.size, " pixels"));
}

} // namespace polyframe
