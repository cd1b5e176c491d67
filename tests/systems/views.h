#pragma once

#include "fixtures/bytes.h"

namespace systems {

/// A line for each frame of each view that fits the file, with a checksum of its pixels.
/// `options` are "name=value"; with `view` among them, only that view is taken.
[[nodiscard]] std::string checksums_of_views(const fixtures::Bytes& file, const std::string& name,
                                             const std::vector<std::string>& options);

} // namespace systems
