#pragma once

#include "edits/part.h"

namespace polyframe::mp {

/// Each picture's ImageUniqueID for the MP index; empty where it has none. One that an earlier picture has too, as
/// the views of an SSI do, is replaced in the Exif data by another.
[[nodiscard]] std::vector<std::string> plan_unique_ids(std::span<Family> families);

} // namespace polyframe::mp
