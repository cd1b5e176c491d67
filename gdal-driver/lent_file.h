#pragma once

#include <polyframe/source.h>

namespace polyframe::driver {

/// Lets another driver read a source of ours. A file cannot always be opened twice: a Python file object has one
/// position, and rasterio 1.3 frees it when either handle is closed.
///
/// `path()` opens, on this thread, for as long as this object lives. A handle stays good after that.
class LentFile {
public:
  explicit LentFile(std::shared_ptr<const Source> source);
  LentFile(const LentFile&) = delete;
  LentFile& operator=(const LentFile&) = delete;
  ~LentFile();

  [[nodiscard]] static const char* path();

  /// Call this while drivers are registered: GDAL cannot add a file system while other threads use its list.
  static void install_file_system();

  /// Hands the file system a source for this thread, and returns the one before.
  static const std::shared_ptr<const Source>* desk(const std::shared_ptr<const Source>* source);
  using Desk = decltype(&desk);
  /// Names the desk of the module that has installed the file system.
  static void lend_at(Desk installed);

private:
  std::shared_ptr<const Source> source_;
  const std::shared_ptr<const Source>* outer_;
};

} // namespace polyframe::driver
