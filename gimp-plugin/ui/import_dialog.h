#pragma once

#include "read/choices.h"

namespace polyframe::gimp {

/// Lets the user edit `settings` beside a preview, for any `Purpose`. False if they cancel.
[[nodiscard]] bool run_import_dialog(const std::string& title, const Input& input, const Choices& choices,
                                     Settings& settings);

} // namespace polyframe::gimp
