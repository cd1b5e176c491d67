#pragma once

#include <gdal_priv.h>
#include <polyframe/source.h>

// Lets another driver read a source of ours. Its name may be gone, and a file cannot always be opened twice: a Python
// file object has one position, and rasterio 1.3 frees it when either handle is closed.
namespace polyframe::driver {

/// Call this while drivers are registered: GDAL cannot add a file system while other threads use its list.
void install_lending_file_system();

/// Opens `source` with the JPEG or GTiff driver. Only the module that has installed the file system can.
[[nodiscard]] GDALDataset* open_lent_source(const std::shared_ptr<const Source>& source);
using LentOpener = decltype(&open_lent_source);

} // namespace polyframe::driver
