#include "polyframe/modules.h"

#include <filesystem>

#include <dlfcn.h>

#include "polyframe/error.h"

namespace polyframe {

std::string path_beside_module(const void* address, const std::string& relative) {
  Dl_info module{};
  std::error_code ignored; // Loading from a wrong path reports it.
  return std::filesystem::canonical(dladdr(address, &module) != 0 ? module.dli_fname : "", ignored)
      .replace_filename(relative);
}

void* module_function(const std::string& path, const char* name) {
  void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* function = module != nullptr ? dlsym(module, name) : nullptr;
  if (function == nullptr)
    throw Error(ErrorKind::io, std::string("the Polyframe plug-in is not installed whole: ") + dlerror());
  return function;
}

} // namespace polyframe
