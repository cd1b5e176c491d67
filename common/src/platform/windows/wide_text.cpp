#include "platform/windows/wide_text.h"

#include "platform/windows/handle.h"

namespace polyframe {

std::optional<std::wstring> as_utf16(std::string_view text, unsigned code_page) {
  if (text.size() > INT_MAX)
    return std::nullopt;
  const int size = static_cast<int>(text.size());
  std::wstring wide(text.size(), L'\0');
  wide.resize(MultiByteToWideChar(code_page, MB_ERR_INVALID_CHARS, text.data(), size, wide.data(), size));
  return wide.empty() && !text.empty() ? std::nullopt : std::optional(std::move(wide));
}

std::string as_utf8(std::wstring_view text) {
  std::string narrow(3 * text.size(), '\0');
  narrow.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), narrow.data(),
                                    static_cast<int>(narrow.size()), nullptr, nullptr));
  return narrow;
}

std::wstring system_path(const std::string& path) {
  const std::optional<std::wstring> given = as_utf16(path, CP_UTF8);
  if (!given)
    throw Error(ErrorKind::io, path, "the name is not UTF-8");
  const std::wstring full =
      sized_text([&](wchar_t* into, DWORD room) { return GetFullPathNameW(given->c_str(), room, into, nullptr); });
  if (full.empty())
    throw_system_error(path, "cannot open", ERROR_FILE_NOT_FOUND);
  if (full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)"))
    return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

} // namespace polyframe
