// Georeferencing, which only sidecar files hold, and the list of those files.

#include <algorithm>

#include "aux_file.h"
#include "errors.h"
#include "read/dataset.h"

namespace polyframe::driver {
namespace {

void add_missing_files(CPLStringList& files, const CPLStringList& more) {
  for (int i = 0; i < more.size(); ++i)
    if (CSLFindStringCaseSensitive(files.List(), more[i]) < 0)
      files.AddString(more[i]);
}

} // namespace

Dataset& Dataset::plain() {
  if (!plain_)
    plain_ = std::make_unique<Dataset>(
        file(), Opening{.driver = opening_.driver, .description = opening_.path, .path = opening_.path},
        oOvManager.GetSiblingFiles());
  return *plain_;
}

// Georeferencing describes the pixels that the JPEG or GTiff driver showed: one picture, or an SSI as stored.
Dataset* Dataset::georeferenced_like() {
  if (owns_sidecars() || !is_representative_in_place())
    return nullptr;
  return guarded<Dataset*>(nullptr, [&] { return &plain(); });
}

const WorldFile& Dataset::world_file() {
  if (!world_file_ && owns_sidecars())
    guarded<WorldFile*>(nullptr, [&] { return &world_file_.emplace(opening_.path, oOvManager.GetSiblingFiles()); });
  return world_file_ ? *world_file_ : world_file_.emplace();
}

std::optional<GeoTransform> Dataset::geo_transform() {
  if (const std::optional<GeoTransform> saved = saved_geo_transform())
    return saved;
  Dataset* other = georeferenced_like();
  return other != nullptr ? other->geo_transform() : world_file().transform();
}

const OGRSpatialReference* Dataset::sidecar_crs() {
  if (const OGRSpatialReference* saved = GDALPamDataset::GetSpatialRef())
    return saved;
  if (GetGCPCount() > 0)
    return nullptr;
  Dataset* other = georeferenced_like();
  return other != nullptr ? other->sidecar_crs() : world_file().crs();
}

const OGRSpatialReference* Dataset::GetSpatialRef() const {
  auto& self = const_cast<Dataset&>(*this); // GDAL's const getters load lazily.
  if (const OGRSpatialReference* crs = self.sidecar_crs(); crs != nullptr || self.GetGCPCount() > 0)
    return crs;
  return self.domains().crs.IsEmpty() ? nullptr : &self.domains().crs;
}

Dataset::ControlPoints Dataset::control_points() {
  if (const int count = GDALPamDataset::GetGCPCount(); count > 0)
    return {count, GDALPamDataset::GetGCPs(), GDALPamDataset::GetGCPSpatialRef()};
  if (Dataset* other = georeferenced_like())
    return other->control_points();
  if (world_file().gcp_count() > 0)
    return {world_file().gcp_count(), world_file().gcps(), world_file().crs()};
  return {0, nullptr, GDALPamDataset::GetGCPSpatialRef()};
}

int Dataset::GetGCPCount() {
  return control_points().count;
}

const GDAL_GCP* Dataset::GetGCPs() {
  return control_points().points;
}

const OGRSpatialReference* Dataset::GetGCPSpatialRef() const {
  return const_cast<Dataset&>(*this).control_points().crs;
}

// GDAL deletes, renames and copies what the whole file lists, under whatever defaults the site has set.
char** Dataset::GetFileList() {
  return guarded<char**>(nullptr, [&] {
    CPLStringList files(GDALPamDataset::GetFileList());
    if (files.FindString(opening_.path.c_str()) < 0)
      files.InsertString(0, opening_.path.c_str());
    if (!opening_.index && !owns_sidecars())
      add_missing_files(files, CPLStringList(plain().GetFileList()));
    Dataset* other = georeferenced_like();
    if (const std::string& path = (other != nullptr ? *other : *this).world_file().path(); !path.empty())
      add_missing_files(files, CPLStringList().AddString(path.c_str()));
    if (owns_sidecars() && files.FindString((opening_.path + ".aux.xml").c_str()) >= 0)
      add_missing_files(files, subdataset_overview_files(opening_.path));
    return files.StealList();
  });
}

} // namespace polyframe::driver
