#include "platform/shift_jis.h"

#include "platform/windows/wide_text.h"

namespace polyframe {

std::optional<std::string> shift_jis_as_utf8(std::string_view text) {
  const std::optional<std::wstring> wide = as_utf16(text, 932);
  return wide ? std::optional(as_utf8(*wide)) : std::nullopt;
}

} // namespace polyframe
