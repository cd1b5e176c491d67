#pragma once

#include "host.h"

namespace polyframe::magick {

/// Writes through the host's blob, and in place. A file is not touched until there is room for all of `bytes`.
void write_output(const Job& job, Image* image, const Bytes& bytes);

} // namespace polyframe::magick
