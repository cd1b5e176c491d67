#pragma once

// What GDAL's own JPEG and GTiff drivers do for us.

#include <gdal_priv.h>

#include "vsi.h"

namespace polyframe::driver {

/// The file as the JPEG or GTiff driver shows it, without its sidecar files. Null if neither opens it. Silent.
[[nodiscard]] GDALDatasetUniquePtr open_with_stock_driver(const std::string& path);

[[nodiscard]] bool has_driver(GDALDataset& dataset, const char* name);

/// A JPEG stream, opened by the JPEG driver.
class MemoryJpeg {
public:
  explicit MemoryJpeg(Bytes bytes);
  /// Null if the driver is absent or refuses the stream.
  [[nodiscard]] GDALDataset* dataset() const { return dataset_.get(); }

private:
  Bytes bytes_;
  ScratchFile file_;
  GDALDatasetUniquePtr dataset_;
};

/// The Exif data that the JPEG driver writes for `EXIF_*` items. It has no maker note.
[[nodiscard]] Bytes exif_from_items(const CPLStringList& items);

} // namespace polyframe::driver
