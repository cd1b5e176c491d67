#pragma once

#include "read/choices.h"
#include "ui/form.h"

namespace polyframe::gimp {

/// A control for each option on offer. Most edit the option itself. "left" and "right" stand for `pair`, and
/// "pixels" holds the number for a `parallax` of "manual".
void add_import_controls(Form& form, const Choices& choices);

/// Where the slider for `headroom` ends.
[[nodiscard]] double headroom_range(const Choices& choices);

[[nodiscard]] std::string import_help(const Choices& choices);

} // namespace polyframe::gimp
