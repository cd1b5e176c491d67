#pragma once

#include "formats/reading.h"

namespace polyframe {

[[nodiscard]] Document describe_as(Format format, Reading& reading);

/// A JPEG header is followed up to `stop`.
[[nodiscard]] Probe probe(const SourcePtr& source, Budget& budget, std::uint64_t stop = UINT64_MAX);
/// `asked` if the file has its marks, else the format whose marks it has, else `asked` or the extension's.
[[nodiscard]] Format choose_format(const Probe& probe, std::optional<Format> asked, Layout layout);

} // namespace polyframe
