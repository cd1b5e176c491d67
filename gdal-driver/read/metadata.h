#pragma once

#include <cpl_string.h>
#include <ogr_spatialref.h>

#include "read/raster.h"

namespace polyframe::driver {

/// The metadata domains that come from the file.
struct Domains {
  static constexpr std::array names{"", "xml:XMP", "COLOR_PROFILE", "EXIF", "FLIR"};
  std::array<CPLStringList, names.size()> lists;
  /// The camera's, where the JPEG driver finds one in the XMP packet.
  OGRSpatialReference crs;

  [[nodiscard]] static bool has(const char* domain);
  /// `domain` is one of `names`, or null for the default.
  [[nodiscard]] CPLStringList& operator[](const char* domain);
};

/// The JPEG and GTiff drivers pass on a file's bytes. Text that is sound already stays exactly as they spell it.
[[nodiscard]] std::string as_text(const std::string& value);

[[nodiscard]] std::string property_key(const Property& property);
/// The reverse of `property_key`.
[[nodiscard]] std::optional<Property> property_for(const std::string& key, const std::string& value);

/// The items of a `KEY=VALUE` list.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> pairs_of(CSLConstList items);

/// `FRAME_*`, the format's properties, and all that the JPEG driver makes of `metadata`.
/// `turned` says that the frame's orientation has been applied.
[[nodiscard]] Domains frame_domains(const File& file, std::size_t index, const Metadata& metadata, bool turned);
/// Adds what the GTiff driver shows of the same file and `domains` lacks.
void add_tiff_items(Domains& domains, GDALDataset& tiff);

[[nodiscard]] CPLStringList subdataset_list(const File& file, Format driver, const std::string& path);
/// Appends those that the JPEG driver finds in the file at `path`, such as a thermal picture.
void add_jpeg_subdatasets(CPLStringList& list, GDALDataset& jpeg, const std::string& path);

} // namespace polyframe::driver
