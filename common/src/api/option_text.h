#pragma once

#include <string>

#include "polyframe/options.h"

namespace polyframe {

/// "frames, view, anaglyph"
[[nodiscard]] std::string option_names(std::span<const OptionInfo> table);

/// Throws `ErrorKind::option`, with the values that are right.
[[noreturn]] void refuse_value(const OptionInfo& option, std::string_view value);

} // namespace polyframe
