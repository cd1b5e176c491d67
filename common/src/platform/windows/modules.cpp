#include "polyframe/modules.h"

#include "platform/windows/handle.h"
#include "platform/windows/wide_text.h"

namespace polyframe {

std::string path_beside_module(const void* address, const std::string& relative) {
  HMODULE module = nullptr;
  if (GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                         static_cast<const wchar_t*>(address), &module) == 0)
    return ""; // Loading from a wrong path reports it.
  const std::string own =
      as_utf8(sized_text([&](wchar_t* into, DWORD room) { return GetModuleFileNameW(module, into, room); }));
  return own.substr(0, own.rfind('\\') + 1) + relative;
}

void* module_function(const std::string& path, const char* name) {
  const std::wstring file = system_path(path);
  const HMODULE module = LoadLibraryExW(file.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  const FARPROC function = module != nullptr ? GetProcAddress(module, name) : nullptr;
  if (const DWORD code = GetLastError(); function == nullptr)
    throw Error(ErrorKind::io, "the Polyframe plug-in is not installed whole: " + path + ": " + system_message(code));
  return reinterpret_cast<void*>(function);
}

} // namespace polyframe
