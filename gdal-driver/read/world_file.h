#pragma once

#include <gdal_priv.h>

#include <array>
#include <optional>
#include <string>

namespace polyframe::driver {

/// Georeferencing from a world file or a MapInfo .tab file, found as the JPEG and GTiff drivers find it.
class WorldFile {
public:
  WorldFile() = default;
  WorldFile(const std::string& image_path, CSLConstList siblings);
  WorldFile(const WorldFile&) = delete;
  WorldFile& operator=(const WorldFile&) = delete;
  ~WorldFile();

  /// Empty if there is none.
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::optional<std::array<double, 6>>& transform() const { return transform_; }
  [[nodiscard]] const OGRSpatialReference* crs() const { return crs_.IsEmpty() ? nullptr : &crs_; }
  [[nodiscard]] int gcp_count() const { return gcp_count_; }
  [[nodiscard]] const GDAL_GCP* gcps() const { return gcps_; }

private:
  std::string path_;
  std::optional<std::array<double, 6>> transform_;
  OGRSpatialReference crs_;
  int gcp_count_ = 0;
  GDAL_GCP* gcps_ = nullptr;
};

} // namespace polyframe::driver
