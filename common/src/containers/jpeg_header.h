#pragma once

#include <optional>

#include "io/budget.h"
#include "io/sources.h"

namespace polyframe {

namespace marker {
constexpr std::uint8_t sof0 = 0xC0, sof1 = 0xC1, rst0 = 0xD0, rst7 = 0xD7, soi = 0xD8, eoi = 0xD9, sos = 0xDA,
                       dri = 0xDD, app0 = 0xE0, app15 = 0xEF, comment = 0xFE;
} // namespace marker

enum class SegmentKind {
  jfif,
  jfxx,
  ciff,
  exif,
  xmp,
  icc,
  mpf,
  gain_map, ///< ISO 21496-1
  stim,
  jps,
  photoshop,
  adobe,
  comment,
  other_app,
  coding, ///< Tables, and the frame and scan headers.
};

struct SegmentType {
  SegmentKind kind;
  std::uint8_t marker;
  std::string_view identifier;
  std::string_view name;
};

[[nodiscard]] const SegmentType& segment_type(SegmentKind kind);

struct Segment {
  SegmentKind kind = SegmentKind::coding;
  std::uint8_t marker = 0;
  Extent whole; ///< From the marker on.
  Extent body;  ///< What follows the identifier.
};

/// A JPEG stream up to its first scan. Offsets count from the start of the source.
struct JpegHeader {
  std::uint64_t start = 0;
  std::uint64_t scan_start = 0; ///< With a fault, how far the walk came.
  std::vector<Segment> segments;
  std::string fault; ///< Empty if the scan was reached. The segments before a fault are still listed.

  std::uint8_t process = 0; ///< The SOF marker.
  int precision = 8;
  Size size;
  int components = 0;
  Size mcu{8, 8};
  int restart_interval = 0;
  bool single_scan = false;    ///< Huffman-coded in one pass.
  bool common_sampling = true; ///< Grey, 4:4:4, 4:2:2, 4:2:0, 4:4:0 or 4:1:1.

  [[nodiscard]] const Segment* find(SegmentKind kind) const;
};

[[nodiscard]] Segment segment_at(const Source& source, Extent whole);
[[nodiscard]] bool starts_jpeg(const Source& source, std::uint64_t offset);
/// Reads no segment that starts at or after `stop`.
[[nodiscard]] JpegHeader read_jpeg_header(const Source& source, std::uint64_t offset, Budget& budget,
                                          std::uint64_t stop = UINT64_MAX);

} // namespace polyframe
