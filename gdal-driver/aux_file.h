#pragma once

// The entries that frames and views have in a file's .aux.xml file, where GDAL's own code does not look after them.

#include <cpl_minixml.h>
#include <cpl_string.h>

#include <string>

namespace polyframe::driver {

/// Adds the entries of the file at `aux_path` to the PAMDataset element `to`.
void copy_subdataset_entries(const char* aux_path, CPLXMLNode* to);

/// The files `IMAGE_0.ovr` and so on that the entries name, as far as they exist.
[[nodiscard]] CPLStringList subdataset_overview_files(const std::string& image_path);

/// After an image and its sidecars were renamed or copied, makes the entries name the overview files' new names.
[[nodiscard]] CPLErr relink_subdataset_overviews(const std::string& new_path, const std::string& old_path);

} // namespace polyframe::driver
