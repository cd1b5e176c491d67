#pragma once

// What differs between the versions of GDAL.

#include <cpl_vsi_virtual.h>
#include <gdal_priv.h>

#define POLYFRAME_HAS_COMPRESSED_DATA (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0))
#define POLYFRAME_HAS_SUBDATASET_INFO (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 8, 0))

namespace polyframe::driver {

#ifdef BANDMAP_TYPE
using BandMap = BANDMAP_TYPE;
#else
using BandMap = int*;
#endif

/// Asked for its domains or subdatasets, an older JPEG driver searches the whole file for FLIR data.
inline constexpr bool jpeg_driver_stays_in_header = GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 10, 0);

/// What `GetMetadata` returns and `SetMetadata` takes: `char**`, and from 3.13 a constant list.
using MetadataList = decltype(std::declval<GDALMajorObject>().GetMetadata());

/// Before 3.7, `VSILFILE` hides its type.
[[nodiscard]] inline VSIVirtualHandle& handle_of(VSILFILE* file) {
  return *static_cast<VSIVirtualHandle*>(static_cast<void*>(file));
}

struct FreeText {
  void operator()(char* text) const { CPLFree(text); }
};
/// `CPLCharUniquePtr`, which 3.6 lacks.
using OwnedText = std::unique_ptr<char, FreeText>;

/// Lets `GDALGetSubdatasetInfo` take apart the driver's names, where GDAL has that function.
void offer_subdataset_info(GDALDriver& driver);

} // namespace polyframe::driver
