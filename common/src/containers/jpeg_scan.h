#pragma once

#include <functional>

#include "containers/jpeg_header.h"

namespace polyframe {

/// Finds markers in coded data, reading each byte once.
class MarkerScanner {
public:
  MarkerScanner(const Source& source, std::uint64_t from) : source_(source), position_(from) {}

  /// The next marker's code; `position()` is then just behind it.
  [[nodiscard]] std::optional<std::uint8_t> next();
  [[nodiscard]] std::uint64_t position() const { return position_; }
  void seek(std::uint64_t position) { position_ = position; }

private:
  const Source& source_;
  std::uint64_t position_;
  std::uint64_t buffer_start_ = 0;
  Bytes buffer_;
};

struct JpegEnd {
  std::uint64_t offset = 0; ///< Behind EOI; without one, where the data or the next image begins to be missing.
  bool complete = false;
};

/// The real end of the image whose coded data the scanner stands in. `on_metadata` hears of each APPn and comment
/// segment on the way.
JpegEnd find_jpeg_end(const Source& source, MarkerScanner& scanner,
                      const std::function<void(Extent)>& on_metadata = {});
[[nodiscard]] JpegEnd find_jpeg_end(const Source& source, const JpegHeader& header);

} // namespace polyframe
