#pragma once

#include "formats/reading.h"

namespace polyframe {

[[nodiscard]] std::vector<View> fitting_views(const Document& document);
/// Leaves the frames that the options `view`, `crop` and `frames` ask for.
void apply_view(Document& document, Format format, Reading& reading);

} // namespace polyframe
