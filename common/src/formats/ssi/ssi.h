#pragma once

#include "formats/reading.h"

namespace polyframe {

[[nodiscard]] Match match_ssi(const Probe& probe);
[[nodiscard]] Document describe_ssi(Reading& reading);

} // namespace polyframe
