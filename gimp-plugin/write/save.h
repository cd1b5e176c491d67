#pragma once

#include <string>

#include "procedures.h"

namespace polyframe::gimp {

/// Exports an image with `settings` in a script, and otherwise with the user's choices.
void save(const Procedure& procedure, GimpRunMode mode, Image image, const std::string& path,
          const std::string& settings);

} // namespace polyframe::gimp
