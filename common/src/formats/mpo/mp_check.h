#pragma once

#include "formats/mpo/mp_locate.h"

namespace polyframe::mp {

/// Reports each departure from DC-007. Reads all the coded data.
void check(Reading& reading, const Extensions& index, std::span<const Located> images);

} // namespace polyframe::mp
