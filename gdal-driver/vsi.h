#pragma once

#include <cpl_vsi.h>
#include <polyframe/source.h>

namespace polyframe::driver {

struct CloseFile {
  void operator()(VSILFILE* file) const { static_cast<void>(VSIFCloseL(file)); }
};
using VsiFile = std::unique_ptr<VSILFILE, CloseFile>;

[[nodiscard]] bool is_standard_input(const std::string& path);

/// Any file that GDAL can read. Throws `ErrorKind::io` if it cannot be opened.
[[nodiscard]] std::shared_ptr<const Source> vsi_source(const std::string& path);

/// Writes any file that GDAL can write. A failure leaves an old file as it was, where the file system allows.
void write_vsi_file(const std::string& path, std::span<const std::uint8_t> bytes);

/// A name under /vsimem/ for one use. The file is removed with this object.
class ScratchFile {
public:
  ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { VSIUnlink(path()); }

  [[nodiscard]] const char* path() const { return path_.c_str(); }

private:
  std::string path_;
};

} // namespace polyframe::driver
