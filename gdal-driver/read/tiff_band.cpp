#include "read/tiff_band.h"

namespace polyframe::driver {

double TiffAwareBand::or_from_tiff(double saved, bool is_saved, int* is_set,
                                   double (GDALRasterBand::*get)(int*)) const {
  if (GDALRasterBand* tiff = is_saved ? nullptr : tiff_band())
    return (tiff->*get)(is_set);
  if (is_set != nullptr)
    *is_set = is_saved ? TRUE : FALSE;
  return saved;
}

double TiffAwareBand::GetNoDataValue(int* is_set) {
  int is_saved = FALSE;
  const double saved = GDALPamRasterBand::GetNoDataValue(&is_saved);
  return or_from_tiff(saved, is_saved != FALSE, is_set, &GDALRasterBand::GetNoDataValue);
}

double TiffAwareBand::GetOffset(int* is_set) {
  int is_saved = FALSE;
  const double saved = GDALPamRasterBand::GetOffset(&is_saved);
  return or_from_tiff(saved, is_saved != FALSE, is_set, &GDALRasterBand::GetOffset);
}

double TiffAwareBand::GetScale(int* is_set) {
  int is_saved = FALSE;
  const double saved = GDALPamRasterBand::GetScale(&is_saved);
  return or_from_tiff(saved, is_saved != FALSE, is_set, &GDALRasterBand::GetScale);
}

const char* TiffAwareBand::GetUnitType() {
  const char* saved = GDALPamRasterBand::GetUnitType();
  GDALRasterBand* tiff = *saved == '\0' ? tiff_band() : nullptr;
  return tiff != nullptr ? tiff->GetUnitType() : saved;
}

const char* TiffAwareBand::GetDescription() const {
  const char* saved = GDALPamRasterBand::GetDescription();
  const GDALRasterBand* tiff = *saved == '\0' ? tiff_band() : nullptr;
  return tiff != nullptr ? tiff->GetDescription() : saved;
}

GDALRasterBand* TiffAwareBand::tiff_band_for(const char* domain) const {
  return domain == nullptr || *domain == '\0' ? tiff_band() : nullptr;
}

MetadataList TiffAwareBand::GetMetadata(const char* domain) {
  const MetadataList saved = GDALPamRasterBand::GetMetadata(domain);
  GDALRasterBand* tiff = tiff_band_for(domain);
  if (tiff == nullptr || tiff->GetMetadata() == nullptr)
    return saved;
  items_.Assign(CSLMerge(CSLDuplicate(tiff->GetMetadata()), saved));
  return items_.List();
}

const char* TiffAwareBand::GetMetadataItem(const char* name, const char* domain) {
  const char* saved = GDALPamRasterBand::GetMetadataItem(name, domain);
  GDALRasterBand* tiff = saved == nullptr ? tiff_band_for(domain) : nullptr;
  return tiff != nullptr ? tiff->GetMetadataItem(name) : saved;
}

} // namespace polyframe::driver
