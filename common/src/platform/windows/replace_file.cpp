#include <algorithm>
#include <atomic>

#include "platform/windows/handle.h"
#include "platform/windows/wide_text.h"
#include "polyframe/write.h"

namespace polyframe {
namespace {

void write_all(const Handle& file, std::span<const std::uint8_t> bytes, const std::string& path) {
  for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
    const auto wanted = static_cast<DWORD>(std::min(bytes.size(), largest_transfer));
    if (WriteFile(file.get(), bytes.data(), wanted, &count, nullptr) == 0 || count == 0)
      throw_system_error(path, "cannot write");
  }
}

/// A doomed file vanishes with this process, however that ends.
bool set_doomed(const Handle& file, bool doomed) {
  FILE_DISPOSITION_INFO disposition{doomed};
  return SetFileInformationByHandle(file.get(), FileDispositionInfo, &disposition, sizeof disposition) != 0;
}

/// A whole file in the target's folder, which is removed unless it has been renamed.
class Draft {
public:
  Draft(const std::wstring& target, std::span<const std::uint8_t> bytes, const std::string& path) {
    Handle file = create_beside(target, path);
    try {
      const bool is_doomed = set_doomed(file, true); // Not every file system can.
      write_all(file, bytes, path);
      if (FlushFileBuffers(file.get()) == 0 || (is_doomed && !set_doomed(file, false)) || !file.close())
        throw_system_error(path, "cannot write");
    } catch (...) {
      DeleteFileW(name());
      throw;
    }
  }
  Draft(const Draft&) = delete;
  ~Draft() { DeleteFileW(name()); }

  [[nodiscard]] const wchar_t* name() const { return name_.c_str(); }

private:
  Handle create_beside(const std::wstring& target, const std::string& path) {
    static std::atomic<unsigned> serial;
    const std::wstring stem =
        target.substr(0, target.rfind(L'\\') + 1) + L".polyframe-" + std::to_wstring(GetCurrentProcessId()) + L"-";
    for (;;) {
      name_ = stem + std::to_wstring(serial++);
      if (Handle file(name_, GENERIC_WRITE | DELETE, CREATE_NEW); file.is_open())
        return file;
      if (GetLastError() != ERROR_FILE_EXISTS)
        throw_system_error(path, "cannot write in its folder");
    }
  }

  std::wstring name_;
};

/// Unlike renaming, this keeps the old file's permissions, and works while a source still reads it.
void exchange_for(const Draft& draft, const std::wstring& target, const std::string& path) {
  // Without a name for the old file, a failure halfway would lose it.
  const std::wstring old = std::wstring(draft.name()) + L"-old";
  if (ReplaceFileW(target.c_str(), draft.name(), old.c_str(), REPLACEFILE_IGNORE_MERGE_ERRORS, nullptr, nullptr) == 0) {
    const DWORD code = GetLastError();
    if (GetFileAttributesW(old.c_str()) != INVALID_FILE_ATTRIBUTES && MoveFileExW(old.c_str(), target.c_str(), 0) == 0)
      throw_system_error(path, ("cannot write, and the old file is now " + as_utf8(old)).c_str(), code);
    throw_system_error(path, "cannot write", code);
  }
  if (DeleteFileW(old.c_str()) == 0) {
    const DWORD code = GetLastError();
    throw_system_error(path, ("written, but the old file remains as " + as_utf8(old)).c_str(), code);
  }
}

/// Some drives cannot tell an open file's name, so only a link is asked.
std::wstring behind_links(const Handle& file, const std::wstring& name, const std::string& path) {
  if ((GetFileAttributesW(name.c_str()) & FILE_ATTRIBUTE_REPARSE_POINT) == 0)
    return name;
  std::wstring target =
      sized_text([&](wchar_t* into, DWORD room) { return GetFinalPathNameByHandleW(file.get(), into, room, 0); });
  if (target.empty())
    throw_system_error(path, "cannot write");
  return target;
}

} // namespace

void replace_file(const std::string& path, std::span<const std::uint8_t> bytes) {
  const std::wstring name = system_path(path);
  Handle old(name, GENERIC_WRITE, OPEN_EXISTING);
  if (!old.is_open()) {
    if (GetLastError() != ERROR_FILE_NOT_FOUND && GetLastError() != ERROR_PATH_NOT_FOUND)
      throw_open_error(path, "cannot write");
    return create_file(path, bytes);
  }
  if (!old.is_on_disk())
    return write_all(old, bytes, path);
  const std::wstring target = behind_links(old, name, path);
  old.close();
  exchange_for(Draft(target, bytes, path), target, path);
}

void create_file(const std::string& path, std::span<const std::uint8_t> bytes) {
  const std::wstring target = system_path(path);
  const Draft draft(target, bytes, path);
  if (MoveFileExW(draft.name(), target.c_str(), MOVEFILE_WRITE_THROUGH) == 0)
    throw_system_error(path, "cannot write");
}

} // namespace polyframe
