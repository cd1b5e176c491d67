#pragma once

#include "containers/jpeg_header.h"
#include "polyframe/options.h"
#include "polyframe/pixels.h"

namespace polyframe {

/// A JPEG image within a file.
struct JpegStream {
  SourcePtr source;
  JpegHeader header;
  std::uint64_t end = 0; ///< Its data ends here at the latest.
  JpegDecoding decoding;

  [[nodiscard]] PixelFormat format() const { return {header.components == 1 ? 1 : 3, 8}; }
  /// libjpeg-turbo 2 gives wrong pixels after skipping rows or columns of other streams.
  [[nodiscard]] bool can_skip() const {
    return header.single_scan && header.common_sampling && decoding.fancy_upsampling;
  }
  /// Whether its data is too short for even a blank image of its size.
  [[nodiscard]] bool is_cut_early() const;
  /// The segments that decoding needs: the tables, and the two that name the colour space.
  [[nodiscard]] Bytes coding_header(int height) const;
  /// All that follows the header, to the end of EOI.
  [[nodiscard]] Extent scans() const;
  /// Adds the same without `late_segments`, which are metadata and must not travel unseen with the pixels.
  void append_coded_data(Bytes& to) const;
  /// The APPn and comment segments between the scans or after them.
  [[nodiscard]] std::vector<Segment> late_segments(Budget& budget) const;
};

enum class MayBeCut { early, late };

/// Throws if the header shows that the image cannot be decoded, or is over a limit.
void require_decodable(const JpegStream& stream, const Limits& limits, MayBeCut cut = MayBeCut::early);

} // namespace polyframe
