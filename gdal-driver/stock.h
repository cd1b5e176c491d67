#pragma once

// What GDAL's own JPEG and GTiff drivers do for us.

#include <gdal_priv.h>
#include <polyframe/source.h>

namespace polyframe::driver {

/// `source` as the JPEG or GTiff driver shows it, without sidecar files. Null if neither opens it. Silent.
[[nodiscard]] GDALDatasetUniquePtr open_with_stock_driver(const std::shared_ptr<const Source>& source);
/// The same for a JPEG stream.
[[nodiscard]] GDALDatasetUniquePtr open_with_stock_driver(Bytes jpeg);

[[nodiscard]] bool has_driver(GDALDataset& dataset, const char* name);

/// The Exif data that the JPEG driver writes for `EXIF_*` items. It has no maker note.
[[nodiscard]] Bytes exif_from_items(const CPLStringList& items);

} // namespace polyframe::driver
