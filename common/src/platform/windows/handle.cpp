#include "platform/windows/handle.h"

#include <array>
#include <system_error>

#include "platform/windows/wide_text.h"

namespace polyframe {

std::string system_message(DWORD code) {
  constexpr auto shared = std::to_array<std::pair<DWORD, int>>({{ERROR_FILE_NOT_FOUND, ENOENT},
                                                                {ERROR_PATH_NOT_FOUND, ENOENT},
                                                                {ERROR_ACCESS_DENIED, EACCES},
                                                                {ERROR_FILE_EXISTS, EEXIST},
                                                                {ERROR_ALREADY_EXISTS, EEXIST},
                                                                {ERROR_DISK_FULL, ENOSPC}});
  for (const auto& [own, number] : shared)
    if (own == code)
      return std::generic_category().message(number);
  std::array<wchar_t, 512> words{};
  const DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, code, 0,
                                      words.data(), static_cast<DWORD>(words.size()), nullptr);
  const std::string text = as_utf8({words.data(), length});
  return text.empty() ? "error " + std::to_string(code) : text.substr(0, text.find_last_not_of(". \r\n") + 1);
}

void throw_system_error(const std::string& path, const char* action, DWORD code) {
  throw Error(ErrorKind::io, path, std::string(action) + ": " + system_message(code));
}

void throw_open_error(const std::string& path, const char* action) {
  const DWORD code = GetLastError();
  const DWORD attributes = GetFileAttributesW(system_path(path).c_str());
  if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0)
    throw Error(ErrorKind::io, path, std::string(action) + ": " + std::generic_category().message(EISDIR));
  throw_system_error(path, action, code);
}

} // namespace polyframe
