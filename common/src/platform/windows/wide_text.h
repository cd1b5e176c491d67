#pragma once

#include <optional>
#include <string>
#include <string_view>

// Windows speaks UTF-16, and Polyframe UTF-8.
namespace polyframe {

/// Nothing if `text` is not valid in that code page.
[[nodiscard]] std::optional<std::wstring> as_utf16(std::string_view text, unsigned code_page);
[[nodiscard]] std::string as_utf8(std::wstring_view text);

/// The text of a function `(buffer, room)` that returns its length, or the room that it needs. Empty if it fails.
template <class Fill>
[[nodiscard]] std::wstring sized_text(const Fill& fill) {
  for (std::wstring text(256, L'\0');;) {
    const std::size_t room = text.size();
    const std::size_t length = fill(text.data(), static_cast<unsigned long>(room));
    text.resize(length < room ? length : 2 * length);
    if (length < room)
      return text;
  }
}

/// The absolute path, in a form that may be longer than 260 characters. Throws `ErrorKind::io`.
[[nodiscard]] std::wstring system_path(const std::string& path);

} // namespace polyframe
