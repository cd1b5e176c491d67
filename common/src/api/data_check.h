#pragma once

#include "formats/reading.h"

namespace polyframe {

/// Each has what was met on opening, and then what each image gave.
struct DataCheck {
  std::vector<std::string> damage;
  std::vector<std::string> omissions; ///< What could not be checked, and may be sound.
};

/// Decodes every image.
[[nodiscard]] DataCheck check_data(const Document& document, const Reading& reading);

} // namespace polyframe
