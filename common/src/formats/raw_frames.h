#pragma once

#include "formats/reading.h"

namespace polyframe {

/// Raw data that a format has found.
struct RawFrame {
  RawImage raw;
  std::optional<Size> stated; ///< The picture's size, by the file's own word.

  /// A frame with the default development, for the format to describe further.
  [[nodiscard]] Image image() const;
};

/// Develops one of the document's images as the options ask. Call it last: it looks for the image's previews, and
/// these must not inherit what it changes.
void apply_raw_options(Document& document, std::size_t index, const RawFrame& found, Format format, Reading& reading);

} // namespace polyframe
