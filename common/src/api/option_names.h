#pragma once

#include <string>

#include "polyframe/options.h"

namespace polyframe {

/// A name or value as the option tables spell it.
[[nodiscard]] std::string plain_spelling(std::string_view text);
/// "frames, view, anaglyph"
[[nodiscard]] std::string option_names(std::span<const OptionInfo> table);

} // namespace polyframe
