#pragma once

#include "support/paths.h"

namespace manual {

/// A folder with the generated files that recipes may name.
[[nodiscard]] const support::TempDir& inputs();

} // namespace manual
