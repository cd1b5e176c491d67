#pragma once

#include "edits/planning.h"
#include "polyframe/plain.h"

namespace polyframe {

/// The pictures, each with the metadata that it keeps. Never empty. Throws for what cannot be written.
[[nodiscard]] std::vector<Part> plan_pages(PlainFormat format, std::span<const FrameToWrite> frames,
                                           Planning& planning);

[[nodiscard]] Bytes write_png(const Part& page, Planning& planning);
[[nodiscard]] Bytes write_tiff(std::span<const Part> pages, Planning& planning);

} // namespace polyframe
