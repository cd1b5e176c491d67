#include <polyframe/error.h>

#include <filesystem>

#include <dlfcn.h>

#include "codec.h"

namespace polyframe::driver {
namespace {

const std::string& codec_path() {
  static const std::string path = [] {
    Dl_info self{};
    const bool found = dladdr(reinterpret_cast<void*>(&locate_codec), &self) != 0;
    std::error_code ignored;
    return std::filesystem::canonical(found ? self.dli_fname : "", ignored).replace_filename("polyframe/codec.so");
  }();
  return path;
}

const Codec& load_codec() {
  void* module = dlopen(codec_path().c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* entry = module != nullptr ? dlsym(module, "PolyframeGdalCodec") : nullptr;
  if (entry == nullptr)
    throw Error(ErrorKind::io, std::string("the Polyframe plug-in is not installed whole: ") + dlerror());
  return *reinterpret_cast<decltype(&PolyframeGdalCodec)>(entry)(open_lent_source);
}

} // namespace

void locate_codec() {
  std::ignore = codec_path();
}

const Codec& codec() {
  static const Codec& loaded = load_codec();
  return loaded;
}

} // namespace polyframe::driver
