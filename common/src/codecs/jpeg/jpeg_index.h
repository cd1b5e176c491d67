#pragma once

#include "codecs/jpeg/jpeg_stream.h"

namespace polyframe {

/// A way into coded data. Rows are those of the image at full size.
struct JpegStart {
  int row = 0;       ///< The first that the decoder gives.
  int exact_row = 0; ///< The first that it gives as a decoder from the top would.
  Bytes lead_in;     ///< Made-up data that comes first.
  std::uint64_t offset = 0;

  [[nodiscard]] static JpegStart at_top(const JpegStream& stream) { return {.offset = stream.header.scan_start}; }
};

/// Where decoding can start in an image. It grows only as far as it is asked to, and any number of threads may use it.
/// It ends at the first data that it distrusts, so a decoder still meets all the damage above its rows.
class JpegIndex {
public:
  JpegIndex() = default;
  JpegIndex(const JpegIndex&) = delete;
  JpegIndex& operator=(const JpegIndex&) = delete;
  virtual ~JpegIndex() = default;

  /// Whether `extend` can bring `start_for(row)` no nearer.
  [[nodiscard]] virtual bool reaches(int row) const = 0;
  /// Scans a little more. Up to `threads` that call this side by side share the work.
  virtual void extend(unsigned threads) = 0;
  /// The nearest start that is known and exact at `row`.
  [[nodiscard]] virtual JpegStart start_for(int row) const = 0;
};

/// For a `single_scan` stream, which must outlive the index. Each `extend` scans about `piece_size` bytes.
[[nodiscard]] std::unique_ptr<JpegIndex> jpeg_index(const JpegStream& stream, std::uint32_t piece_size = 1 << 16);

} // namespace polyframe
