#pragma once

#include <gdal_priv.h>
#include <polyframe/source.h>

namespace polyframe::driver {

struct CloseFile {
  void operator()(VSILFILE* file) const { static_cast<void>(VSIFCloseL(file)); }
};
using VsiFile = std::unique_ptr<VSILFILE, CloseFile>;

[[nodiscard]] bool is_standard_input(const std::string& path);
/// False for a stream, and for a Python file object under rasterio 1.3: these must not be opened a second time.
[[nodiscard]] bool is_regular_file(const std::string& path);

/// Any file that GDAL can read. Throws `ErrorKind::io` if it cannot be opened.
[[nodiscard]] std::shared_ptr<const Source> vsi_source(const std::string& path);

/// The file that GDAL has opened for its drivers. Unless `keep` is called, it goes back to the next driver, rewound,
/// and the source must not outlive this object.
class BorrowedFile {
public:
  /// Throws `ErrorKind::io` if GDAL has no open file and we get none either.
  explicit BorrowedFile(GDALOpenInfo& info);
  BorrowedFile(const BorrowedFile&) = delete;
  BorrowedFile& operator=(const BorrowedFile&) = delete;
  ~BorrowedFile();

  [[nodiscard]] const std::shared_ptr<const Source>& source() const { return source_; }
  /// From now on the source closes the file.
  void keep();

private:
  GDALOpenInfo& info_;
  std::shared_ptr<VsiFile> owner_; ///< Shared with the source. Null if that has opened the file anew.
  std::shared_ptr<const Source> source_;
};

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
