#pragma once

#include "formats/reading.h"

namespace polyframe {

[[nodiscard]] Match match_mpo(const Probe& probe);
[[nodiscard]] Document describe_mpo(Reading& reading);

} // namespace polyframe
