#pragma once

#include "read/dataset.h"

namespace polyframe::driver {

/// Writes the frames of `source`, then those of each ADD_FRAME option, and opens the result.
[[nodiscard]] std::unique_ptr<Dataset> create_copy(Format format, const std::string& path, GDALDataset& source,
                                                   CSLConstList options, Progress progress);

} // namespace polyframe::driver
