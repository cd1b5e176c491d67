#pragma once

#include <gdal_pam.h>

#include <algorithm>
#include <array>
#include <optional>

namespace polyframe::driver {

using GeoTransform = std::array<double, 6>;

/// Gives `GetGeoTransform`, whose arguments changed in GDAL 3.12, one form.
class GeoTransformDataset : public GDALPamDataset {
public:
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  CPLErr GetGeoTransform(GDALGeoTransform& transform) const final {
    return copy_geo_transform(transform.data());
  }
#else
  CPLErr GetGeoTransform(double* transform) final {
    return copy_geo_transform(transform);
  }
#endif

protected:
  [[nodiscard]] virtual std::optional<GeoTransform> geo_transform() {
    return saved_geo_transform();
  }

  /// From the .aux.xml file, or as the caller has set it.
  [[nodiscard]] std::optional<GeoTransform> saved_geo_transform() {
    GeoTransform numbers{};
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
    GDALGeoTransform transform;
    const CPLErr result = GDALPamDataset::GetGeoTransform(transform);
    std::copy_n(transform.data(), numbers.size(), numbers.begin());
#else
    const CPLErr result = GDALPamDataset::GetGeoTransform(numbers.data());
#endif
    return result == CE_None ? std::optional(numbers) : std::nullopt;
  }

private:
  CPLErr copy_geo_transform(double* into) const {
    const std::optional<GeoTransform> found = const_cast<GeoTransformDataset&>(*this).geo_transform(); // Loads lazily.
    std::ranges::copy(found.value_or(GeoTransform{0, 1, 0, 0, 0, 1}), into);
    return found ? CE_None : CE_Failure;
  }
};

} // namespace polyframe::driver
