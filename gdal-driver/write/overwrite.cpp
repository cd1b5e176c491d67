#include "write/overwrite.h"

#include <polyframe/format.h>

#include <algorithm>
#include <utility>

#include "compat/gdal_versions.h"
#include "errors.h"

namespace polyframe::driver {
namespace {

/// Two, because GDAL lists the source's files in the same way right after the target's.
thread_local std::array<std::string, 2> listed;
thread_local std::string spared;

} // namespace

bool may_precede_overwrite(const GDALOpenInfo& info) {
  return caller_flags(info) == GDAL_OF_RASTER && CSLCount(info.papszAllowedDrivers) == 1 &&
         CSLCount(info.papszOpenOptions) == 0;
}

void expect_overwrite(const std::string& path) {
  listed[0] = std::exchange(listed[1], path);
}

bool claim_for_overwrite(const GDALOpenInfo& info) {
  spared.clear();
  if (info.pabyHeader == nullptr || std::ranges::find(listed, info.pszFilename) == listed.end())
    return false;
  if (info.papszAllowedDrivers != nullptr)
    return false;
  listed = {};
  // GDAL 3.6 identifies with no flags, later versions with all kinds of dataset.
  if (info.nOpenFlags != 0 && info.nOpenFlags != (GDAL_OF_RASTER | GDAL_OF_VECTOR | GDAL_OF_GNM))
    return false;
  spared = info.pszFilename;
  return true;
}

void note_open() {
  spared.clear();
}

CPLErr delete_dataset(const char* path) {
  const bool overwriting = spared == path;
  spared.clear();
  listed = {};
  return overwriting ? CE_None : GDALDriver().Delete(path);
}

CPLStringList sidecars_of(const std::string& path) {
  // Other drivers, such as VRT, list files that are not theirs to delete.
  CPLStringList drivers;
  for (const FormatInfo& info : formats())
    drivers.AddString(info.name.data());
  drivers.AddString("JPEG");
  const Quiet quiet;
  const GDALDatasetUniquePtr old(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER, drivers.List()));
  const CPLStringList files(old ? old->GetFileList() : nullptr);
  CPLStringList sidecars;
  for (int i = 0; i < files.size(); ++i)
    if (files[i] != path)
      sidecars.AddString(files[i]);
  return sidecars;
}

} // namespace polyframe::driver
