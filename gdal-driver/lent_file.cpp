#include "lent_file.h"

#include <cerrno>

#include "errors.h"

namespace polyframe::driver {
namespace {

constexpr const char* lent_prefix = "/vsipolyframe/";
constexpr const char* lent_path = "/vsipolyframe/image";

thread_local const std::shared_ptr<const Source>* lent_source = nullptr;

struct LentHandle {
  std::shared_ptr<const Source> source;
  std::uint64_t position = 0;
  bool fell_short = false;

  static LentHandle& of(void* handle) { return *static_cast<LentHandle*>(handle); }
};

void* open_lent(void* /*user_data*/, const char* name, const char* mode) {
  if (lent_source != nullptr && EQUAL(name, CPLGetFilename(lent_path)) && EQUAL(mode, "rb"))
    return new (std::nothrow) LentHandle{*lent_source};
  errno = ENOENT;
  return nullptr;
}

int seek_lent(void* handle, vsi_l_offset offset, int whence) {
  return guarded(-1, [&] {
    LentHandle& file = LentHandle::of(handle);
    file.position = offset + (whence == SEEK_CUR ? file.position : whence == SEEK_END ? file.source->size() : 0);
    file.fell_short = false;
    return 0;
  });
}

std::size_t read_lent(void* handle, void* into, std::size_t size, std::size_t count) {
  LentHandle& file = LentHandle::of(handle);
  const std::span bytes(static_cast<std::uint8_t*>(into), size * count);
  const auto done = guarded<std::size_t>(0, [&] { return file.source->read(file.position, bytes); });
  file.position += done;
  file.fell_short = done < bytes.size();
  return size == 0 ? 0 : done / size;
}

} // namespace

GDALDataset* open_lent_source(const std::shared_ptr<const Source>& source) {
  const std::array<const char*, 3> drivers{"JPEG", "GTiff", nullptr};
  const std::array<const char*, 2> siblings{CPLGetFilename(lent_path), nullptr};
  lent_source = &source; // The handles that the driver opens meanwhile stay good afterwards.
  GDALDataset* dataset = guarded<GDALDataset*>(nullptr, [&] {
    return GDALDataset::Open(lent_path, GDAL_OF_RASTER | GDAL_OF_INTERNAL, drivers.data(), nullptr, siblings.data());
  });
  lent_source = nullptr;
  return dataset;
}

void install_lending_file_system() {
  if (CPLStringList(VSIGetFileSystemsPrefixes()).FindString(lent_prefix) >= 0)
    return;
  VSIFilesystemPluginCallbacksStruct* callbacks = VSIAllocFilesystemPluginCallbacksStruct();
  callbacks->open = open_lent;
  callbacks->seek = seek_lent;
  callbacks->read = read_lent;
  callbacks->tell = [](void* handle) -> vsi_l_offset { return LentHandle::of(handle).position; };
  callbacks->eof = [](void* handle) { return LentHandle::of(handle).fell_short ? 1 : 0; };
  callbacks->close = [](void* handle) {
    delete &LentHandle::of(handle);
    return 0;
  };
  VSIInstallPluginHandler(lent_prefix, callbacks);
  VSIFreeFilesystemPluginCallbacksStruct(callbacks);
}

} // namespace polyframe::driver
