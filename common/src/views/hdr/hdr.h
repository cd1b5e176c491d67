#pragma once

#include "formats/reading.h"

namespace polyframe {

/// Why no picture can be shown in HDR; unset if one can.
[[nodiscard]] std::optional<std::string> obstacle_to_hdr(const Document& document);
/// Leaves each picture that has a sound gain map, with that map applied.
void show_in_hdr(Document& document, Reading& reading);

} // namespace polyframe
