#pragma once

#include <gdal_priv.h>
#include <polyframe/affine.h>

#include <optional>

class VRTDataset;

namespace polyframe::driver {

struct ReleaseDataset {
  void operator()(GDALDataset* dataset) const { dataset->ReleaseRef(); }
};
/// One reference. A VRT has its own to each source.
using HeldDataset = std::unique_ptr<GDALDataset, ReleaseDataset>;

/// What a VRT does to the one dataset that all its bands read.
struct VrtStep {
  GDALDataset* input = nullptr;   ///< As the VRT holds it. Null if GDAL cannot open it.
  std::optional<Affine> geometry; ///< From a position in the input to its place in the VRT, if all bands agree.
  std::string xml;                ///< Without metadata, and without the input's name.

  /// Unset for any other VRT, such as a mosaic or a warped one.
  [[nodiscard]] static std::optional<VrtStep> of(VRTDataset& vrt);
  /// For an overview of a dataset of the size `full`. Another frame need not have the same overviews, so it is
  /// averaged.
  [[nodiscard]] static VrtStep averaging(Size full, GDALDataset& overview);
  /// A VRT that does the same to `other`, which has the input's size and bands. Null if GDAL refuses.
  [[nodiscard]] HeldDataset applied_to(GDALDataset& other) const;
};

} // namespace polyframe::driver
