#pragma once

#include "polyframe/error.h"
#include "polyframe/source.h"

namespace polyframe {

/// All of a stream. `read_some` fills the start of a span and returns the count, which is 0 only at the end.
template <class ReadSome>
Bytes read_to_end(const std::string& name, const ReadSome& read_some) {
  constexpr std::size_t step = 1 << 16;
  constexpr std::uint64_t largest = std::uint64_t{1} << 32; // No offset in these formats reaches further.
  Bytes bytes;
  for (std::size_t filled = 0; filled <= largest;) {
    bytes.resize(filled + step);
    const std::size_t count = read_some(std::span(bytes).subspan(filled));
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    filled += count;
  }
  throw Error(ErrorKind::unsupported, name, "the stream is longer than 4 GB");
}

} // namespace polyframe
