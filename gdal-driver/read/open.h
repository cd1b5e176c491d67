#pragma once

#include "read/dataset.h"
#include "read/identify.h"

namespace polyframe::driver {

/// Null if the file is another driver's. Throws if it is ours and cannot be opened.
[[nodiscard]] std::unique_ptr<Dataset> open_dataset(Format format, GDALOpenInfo& info, Claim claimed);

} // namespace polyframe::driver
