#pragma once

#include "compat/gimp.h"
#include "settings.h"

namespace polyframe::gimp {

// These let the user edit `settings`, and return false if they cancel.

/// `small` is a reduced copy of the image, to try the settings on.
[[nodiscard]] bool run_adjust_dialog(Image small, Settings& settings);
[[nodiscard]] bool run_split_dialog(Settings& settings);

} // namespace polyframe::gimp
