#include "read/world_file.h"

#include <algorithm>

#include "compat/gdal_versions.h"

namespace polyframe::driver {

WorldFile::WorldFile(const std::string& image_path, CSLConstList siblings) {
  char** const names = const_cast<char**>(siblings); // Older versions lack the const.
  std::array<double, 6> transform{};
  char* found = nullptr;
  const auto read_world_file = [&](const char* extension) {
    return GDALReadWorldFile2(image_path.c_str(), extension, transform.data(), names, &found) != FALSE;
  };
  // Null stands for the extensions made from the image's own: .mow and .mpow for .mpo.
  if (std::ranges::any_of(std::array<const char*, 3>{nullptr, "jpw", "wld"}, read_world_file)) {
    path_ = OwnedText(found).get();
    transform_ = transform;
    return;
  }

  std::string tab = CPLResetExtension(image_path.c_str(), "tab");
  if (CPLCheckForFile(tab.data(), names) == FALSE)
    return;
  char* wkt = nullptr;
  const bool loaded = GDALLoadTabFile(tab.c_str(), transform.data(), &wkt, &gcp_count_, &gcps_) != FALSE;
  const OwnedText owned_wkt(wkt);
  if (!loaded)
    return;
  path_ = tab;
  if (gcp_count_ == 0)
    transform_ = transform;
  crs_.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  if (wkt != nullptr)
    crs_.importFromWkt(wkt);
}

WorldFile::~WorldFile() {
  GDALDeinitGCPs(gcp_count_, gcps_);
  CPLFree(gcps_);
}

} // namespace polyframe::driver
