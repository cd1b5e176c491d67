#include "platform/library.h"

#include <dlfcn.h>

#include "polyframe/error.h"

namespace polyframe {
namespace {

std::string library_file(const std::string& name, int major_version) {
#ifdef __APPLE__
  return "lib" + name + "." + std::to_string(major_version) + ".dylib";
#else
  return "lib" + name + ".so." + std::to_string(major_version);
#endif
}

} // namespace

Library::Library(const std::string& name, int major_version, std::string need)
    : need_(std::move(need)), handle_(dlopen(library_file(name, major_version).c_str(), RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ == nullptr)
    throw Error(ErrorKind::unsupported, need_ + " (" + dlerror() + ")");
}

void* Library::address_of(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr)
    throw Error(ErrorKind::unsupported, need_ + " in a newer release, which has " + name);
  return address;
}

} // namespace polyframe
