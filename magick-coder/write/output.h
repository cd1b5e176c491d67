#pragma once

#include "host.h"

namespace polyframe::magick {

/// Writes to the file, pipe or blob that the host has for `image`. A failure leaves a regular file as it was.
void write_output(const Job& job, Image* image, const Bytes& bytes);

} // namespace polyframe::magick
