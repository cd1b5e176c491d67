#pragma once

#include "formats/reading.h"

namespace polyframe {

/// Decodes every image. Gives the damage met on opening and then that of each.
[[nodiscard]] std::vector<std::string> find_damage(const Document& document, const Reading& reading);

} // namespace polyframe
