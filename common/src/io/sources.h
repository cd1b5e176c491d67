#pragma once

#include <string_view>

#include "polyframe/source.h"

namespace polyframe {

using SourcePtr = std::shared_ptr<const Source>;

struct Extent {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  [[nodiscard]] std::uint64_t end() const { return offset + size; }
};

/// A part of `source`, so that a child parser cannot stray from it.
[[nodiscard]] SourcePtr sub_source(SourcePtr source, Extent part);
/// The `parts` of `source`, end to end.
[[nodiscard]] SourcePtr joined_source(SourcePtr source, std::span<const Extent> parts);
/// Serves the many small reads of header parsing from a small cache.
[[nodiscard]] SourcePtr cached_source(SourcePtr source);

/// What there is of `part`. A size that the file cannot back is not allocated.
[[nodiscard]] Bytes read_some(const Source& source, Extent part);
void append_some(Bytes& to, const Source& source, Extent part);
/// Throws `ErrorKind::damaged`, naming `what`, if the source ends first.
[[nodiscard]] Bytes read_all(const Source& source, Extent part, std::string_view what);

/// In lower case, without the dot or the query of a URL.
[[nodiscard]] std::string extension_of(const Source& source);

} // namespace polyframe
