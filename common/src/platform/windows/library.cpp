#include "platform/library.h"

#include "platform/windows/handle.h"

namespace polyframe {

Library::Library(const std::string& name, int major_version, std::string need) : need_(std::move(need)) {
  const std::string file = "lib" + name + "-" + std::to_string(major_version) + ".dll";
  // Never from the current folder, which may be a stranger's memory card.
  handle_ = LoadLibraryExA(file.c_str(), nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
  if (const DWORD code = GetLastError(); handle_ == nullptr)
    throw Error(ErrorKind::unsupported,
                need_ + " (on Windows, " + file + " beside the program: " + system_message(code) + ")");
}

void* Library::address_of(const char* name) const {
  const FARPROC address = GetProcAddress(static_cast<HMODULE>(handle_), name);
  if (address == nullptr)
    throw Error(ErrorKind::unsupported, need_ + " in a newer release, which has " + name);
  return reinterpret_cast<void*>(address);
}

} // namespace polyframe
