#pragma once

#include <gdal_pam.h>

#include "compat/gdal_versions.h"

namespace polyframe::driver {

/// A band that also shows what GDAL has written into a TIFF file about it, as `gdal_edit.py` does.
/// The .aux.xml file wins.
class TiffAwareBand : public GDALPamRasterBand {
public:
  double GetNoDataValue(int* is_set) override;
  double GetOffset(int* is_set) override;
  double GetScale(int* is_set) override;
  const char* GetUnitType() override;
  [[nodiscard]] const char* GetDescription() const override;
  MetadataList GetMetadata(const char* domain) override;
  const char* GetMetadataItem(const char* name, const char* domain) override;

protected:
  /// This band as the GTiff driver shows it, or null.
  [[nodiscard]] virtual GDALRasterBand* tiff_band() const = 0;

private:
  double or_from_tiff(double saved, bool is_saved, int* is_set, double (GDALRasterBand::*get)(int*)) const;
  [[nodiscard]] GDALRasterBand* tiff_band_for(const char* domain) const;

  CPLStringList items_;
};

} // namespace polyframe::driver
