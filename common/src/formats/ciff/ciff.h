#pragma once

#include "formats/reading.h"

namespace polyframe {

[[nodiscard]] Match match_ciff(const Probe& probe);
[[nodiscard]] Document describe_ciff(Reading& reading);

} // namespace polyframe
