#pragma once

#include <string>

#include "compat/gimp.h"
#include "polyframe/format.h"
#include "settings.h"

namespace polyframe::gimp {

/// Lets the user edit `settings`. False if they cancel.
[[nodiscard]] bool run_export_dialog(Format format, Image image, Settings& settings);

[[nodiscard]] bool confirm_overwrite(const std::string& consequence);

} // namespace polyframe::gimp
