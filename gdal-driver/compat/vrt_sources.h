#pragma once

#include <vrtdataset.h>

namespace polyframe::driver {

/// In the order of the band's XML.
[[nodiscard]] inline std::vector<VRTSource*> sources_of(VRTSourcedRasterBand& band) {
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  std::vector<VRTSource*> sources(band.m_papoSources.size());
  std::ranges::transform(band.m_papoSources, sources.begin(), [](const auto& source) { return source.get(); });
  return sources;
#else
  return {band.papoSources, band.papoSources + band.nSources};
#endif
}

} // namespace polyframe::driver
