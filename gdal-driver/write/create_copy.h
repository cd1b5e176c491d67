#pragma once

#include "read/dataset.h"

namespace polyframe::driver {

/// Writes the frames of `source`, then those of each ADD_FRAME option, and opens the result.
/// If `strict`, it refuses samples that it would have to scale.
[[nodiscard]] std::unique_ptr<Dataset> create_copy(Format format, const std::string& path, GDALDataset& source,
                                                   CSLConstList options, bool strict, Progress progress);

} // namespace polyframe::driver
