#pragma once

#include "io/byte_view.h"
#include "io/sources.h"

namespace polyframe {

inline constexpr std::string_view png_signature = "\x89PNG\r\n\x1A\n";

[[nodiscard]] inline bool starts_png(const Source& source) {
  return ByteView(read_some(source, {0, png_signature.size()})).text() == png_signature;
}

} // namespace polyframe
