#pragma once

#include <string>
#include <utility>

#include <windows.h>

#include "polyframe/error.h"

namespace polyframe {

/// An open file, or none.
class Handle {
public:
  /// Others may go on reading, writing, renaming and deleting the file, as on Unix.
  Handle(const std::wstring& path, DWORD access, DWORD creation, DWORD flags = 0)
      : handle_(CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                            creation, flags, nullptr)) {}
  Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, INVALID_HANDLE_VALUE)) {}
  ~Handle() { close(); }

  [[nodiscard]] HANDLE get() const { return handle_; }
  [[nodiscard]] bool is_open() const { return handle_ != INVALID_HANDLE_VALUE; }
  /// False for a pipe or a device.
  [[nodiscard]] bool is_on_disk() const { return GetFileType(handle_) == FILE_TYPE_DISK; }
  bool close() { return !is_open() || CloseHandle(std::exchange(handle_, INVALID_HANDLE_VALUE)) != 0; }

private:
  HANDLE handle_;
};

/// The most that one call reads or writes.
constexpr std::size_t largest_transfer = 1 << 24;

/// In the words of other systems, where they have the same failure.
[[nodiscard]] std::string system_message(DWORD code);
[[noreturn]] void throw_system_error(const std::string& path, const char* action, DWORD code = GetLastError());
/// Says so if the reason is that the path names a folder.
[[noreturn]] void throw_open_error(const std::string& path, const char* action);

} // namespace polyframe
