#pragma once

#include "read_inputs.h"

// mogrify renames a file to "name~" before it writes "name".

namespace polyframe::magick {

/// The name that mogrify has given the very file that was read, if it has moved it aside.
[[nodiscard]] std::optional<std::string> moved_to(const ReadInput& file);
/// After a failed write, since version 6 leaves the file there.
void restore_moved_source(const Image* image);

} // namespace polyframe::magick
