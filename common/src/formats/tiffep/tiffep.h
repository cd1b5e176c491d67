#pragma once

#include "formats/reading.h"

namespace polyframe {

[[nodiscard]] Match match_tiffep(const Probe& probe);
[[nodiscard]] Document describe_tiffep(Reading& reading);

} // namespace polyframe
