#include "registrar/registrar.h"

#include <climits>
#include <cstring>
#include <dlfcn.h>

#include "entry.h"

namespace polyframe::magick {
namespace {

using Path = std::array<char, PATH_MAX>;

/// The codec lies beside this library. Once loaded it stays, since other threads may be running in it.
template <typename Function>
Function* codec_function(const char* name, ExceptionInfo* exception) {
  Dl_info self{};
  const char* slash = dladdr(reinterpret_cast<void*>(&read_as), &self) ? std::strrchr(self.dli_fname, '/') : nullptr;
  const int folder_length = slash ? static_cast<int>(slash + 1 - self.dli_fname) : 0;
  Path path;
  std::snprintf(path.data(), path.size(), "%.*scodec.so", folder_length, slash ? self.dli_fname : "");

  void* codec = dlopen(path.data(), RTLD_LAZY | RTLD_NODELETE);
  void* function = codec ? dlsym(codec, name) : nullptr;
  if (!function)
    ThrowMagickException(exception, __FILE__, "PolyframeLoad", __LINE__, ModuleError, "UnableToLoadModule", "%s",
                         dlerror());
  if (codec)
    dlclose(codec);
  return reinterpret_cast<Function*>(function);
}

template <typename Function>
Function* stock_function(const Module& module, const char* verb) {
  std::array<char, 64> name{};
  std::snprintf(name.data(), name.size(), "%s%sImage", verb, module.name);
  return reinterpret_cast<Function*>(module.stock_handle ? dlsym(module.stock_handle, name.data()) : nullptr);
}

/// A name that a stock module also registers must come after that module's, which it then replaces. The others
/// come with whichever module loads first, because `-list format` loads only the modules of one folder.
bool is_due(const Entry& entry, const Module& module) {
  if (entry.registered_by || (entry.stock_module && std::strcmp(entry.stock_module, module.name) != 0))
    return false;
  const auto rights = static_cast<PolicyRights>(ReadPolicyRights | WritePolicyRights);
  return IsRightsAuthorized(ModulePolicyDomain, rights, entry.format) != MagickFalse;
}

} // namespace

// ImageMagick holds its format list's lock during this call, so nothing here may look a format up or remove one.
std::size_t register_module(Module& module, std::span<Entry> entries) {
  std::size_t signature = MagickImageCoderSignature;
  if (module.stock_library) {
    Path path;
    std::snprintf(path.data(), path.size(), "%s/%s", POLYFRAME_STOCK_DIR, module.stock_library);
    module.stock_handle = dlopen(path.data(), RTLD_LAZY);
    if (auto* register_stock = stock_function<std::size_t()>(module, "Register"))
      signature = register_stock();
  }
  for (Entry& entry : entries) {
    if (!is_due(entry, module))
      continue;
    // No seekable stream is asked for: version 6 would empty the output file before the encoder could refuse.
    MagickInfo* info = new_entry(entry.format, entry.name, entry.description);
    info->mime_type = ConstantString(entry.mime_type);
    info->format_type = ExplicitFormatType; // The extension beats the JPEG or TIFF signature.
    info->decoder = entry.decoder;
    // Read-only formats have an encoder that refuses. Without one, ImageMagick writes some other format instead.
    info->encoder = entry.encoder;
    RegisterMagickInfo(info);
    entry.registered_by = &module;
  }
  return signature;
}

void unregister_module(Module& module, std::span<Entry> entries) {
  for (Entry& entry : entries) {
    if (entry.registered_by != &module)
      continue;
    UnregisterMagickInfo(entry.name);
    entry.registered_by = nullptr;
  }
  if (auto* unregister_stock = stock_function<void()>(module, "Unregister"))
    unregister_stock();
  if (module.stock_handle)
    dlclose(module.stock_handle);
  module.stock_handle = nullptr;
}

Image* read_as(const char* format, const ImageInfo* info, ExceptionInfo* exception) {
  auto* read = codec_function<decltype(PolyframeReadImage)>("PolyframeReadImage", exception);
  return read ? read(format, info, exception) : nullptr;
}

MagickBooleanType write_as(const char* format, const ImageInfo* info, Image* images, ExceptionInfo* exception) {
  auto* write = codec_function<decltype(PolyframeWriteImage)>("PolyframeWriteImage", exception);
  return write ? write(format, info, images, exception) : MagickFalse;
}

} // namespace polyframe::magick
