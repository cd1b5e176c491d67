#pragma once

// What differs between the versions of GDAL.

#include <gdal_priv.h>

#define POLYFRAME_HAS_COMPRESSED_DATA (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0))
#define POLYFRAME_HAS_SUBDATASET_INFO (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 8, 0))

namespace polyframe::driver {

#ifdef BANDMAP_TYPE
using BandMap = BANDMAP_TYPE;
#else
using BandMap = int*;
#endif

/// The flags that the caller gave, without the mark that later versions add.
[[nodiscard]] inline int caller_flags(const GDALOpenInfo& info) {
#ifdef GDAL_OF_FROM_GDALOPEN
  return info.nOpenFlags & ~GDAL_OF_FROM_GDALOPEN;
#else
  return info.nOpenFlags;
#endif
}

struct FreeText {
  void operator()(char* text) const { CPLFree(text); }
};
/// `CPLCharUniquePtr`, which 3.6 lacks.
using OwnedText = std::unique_ptr<char, FreeText>;

/// Lets `GDALGetSubdatasetInfo` take apart the driver's names, where GDAL has that function.
void offer_subdataset_info(GDALDriver& driver);

} // namespace polyframe::driver
