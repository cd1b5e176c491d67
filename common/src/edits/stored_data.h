#pragma once

#include "edits/planning.h"

namespace polyframe {

/// The coded data of the whole stream that a frame is, or is cut from. Unset if it is no JPEG that can be kept.
[[nodiscard]] std::optional<Coded> stored_data(const Image& image);

enum class Sameness { different, same, same_but_damaged };

[[nodiscard]] Sameness compare(const Raster& raster, const PixelBuffer& pixels, Planning& planning);
/// Decodes this very copy, so that a file which changes meanwhile cannot slip other pixels in.
[[nodiscard]] Sameness compare(const Coded& coded, const Limits& limits, const PixelBuffer& pixels, Planning& planning);

/// Runs `read`. An origin that has become unreadable gives an empty result, since the host still has the pixels.
template <class Read>
auto unless_unreadable(const Read& read) -> decltype(read()) {
  try {
    return read();
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::cancelled)
      throw;
    return {};
  }
}

} // namespace polyframe
