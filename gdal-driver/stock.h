#pragma once

// What GDAL's own drivers do for us.

#include <polyframe/geometry.h>

#include "lent_file.h"

namespace polyframe::driver {

inline LentOpener lent_opener = nullptr; ///< The plug-in's, set when it loads the codec.

/// `source` as the JPEG or GTiff driver shows it, without sidecar files. Null if neither opens it. Silent.
[[nodiscard]] GDALDatasetUniquePtr open_with_stock_driver(const std::shared_ptr<const Source>& source);

/// Null if that driver does not open the name.
[[nodiscard]] GDALDatasetUniquePtr open_with_driver(const char* name, const char* driver, CSLConstList options);
/// Whether the name of an open dataset still gives the same pixels in the first `rows`. Silent.
[[nodiscard]] bool is_still_under_its_name(GDALDataset& dataset, int rows);

[[nodiscard]] bool has_driver(GDALDataset& dataset, const char* name);
[[nodiscard]] inline Size size_of(GDALDataset& dataset) {
  return {dataset.GetRasterXSize(), dataset.GetRasterYSize()};
}

/// The Exif data that the JPEG driver writes for `EXIF_*` items. It has no maker note.
[[nodiscard]] Bytes exif_from_items(const CPLStringList& items);

} // namespace polyframe::driver
