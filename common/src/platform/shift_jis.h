#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace polyframe {

/// Nothing if `text` is not Shift JIS, as Windows extends it.
[[nodiscard]] std::optional<std::string> shift_jis_as_utf8(std::string_view text);

} // namespace polyframe
