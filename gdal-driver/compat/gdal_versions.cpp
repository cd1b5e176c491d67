#include "compat/gdal_versions.h"

#include "errors.h"
#include "names.h"
#include "read/dataset.h"
#include "stock.h"

#if POLYFRAME_HAS_SUBDATASET_INFO
#include <gdalsubdatasetinfo.h>
#endif

namespace polyframe::driver {

#if POLYFRAME_HAS_SUBDATASET_INFO
namespace {

class SubdatasetInfo final : public GDALSubdatasetInfo {
public:
  SubdatasetInfo(const char* text, const FrameName& name) : GDALSubdatasetInfo(text) {
    m_driverPrefixComponent = format_info(name.format).name;
    m_subdatasetComponent = std::to_string(name.number);
    m_pathComponent = name.path_as_written;
  }

private:
  void parseFileName() override {} // The constructor was given the parts.
};

} // namespace

void offer_subdataset_info(GDALDriver& driver) {
  driver.pfnGetSubdatasetInfoFunc = [](const char* text) {
    return guarded<GDALSubdatasetInfo*>(nullptr, [&] {
      const std::optional<FrameName> name = parse_frame_name(text);
      return name ? new SubdatasetInfo(text, *name) : nullptr;
    });
  };
}
#else
void offer_subdataset_info(GDALDriver& /*driver*/) {}
#endif

#if POLYFRAME_HAS_COMPRESSED_DATA
namespace {

/// The JPEG driver answers for the frame's stream, so that callers get what they get from any JPEG file.
template <class Result, class Ask>
Result ask_about_stream(const Raster& raster, const Rect& window, Result none, Ask ask) {
  return guarded<Result>(none, [&]() -> Result {
    if (raster.orientation().turns() || window != Rect::of(raster.size()))
      return none;
    std::optional<Bytes> stream = raster.file().jpeg_stream(raster.index());
    if (!stream)
      return none;
    const GDALDatasetUniquePtr jpeg = open_with_stock_driver(memory_source(std::move(*stream), ""));
    return jpeg ? ask(*jpeg) : none;
  });
}

} // namespace

CPLStringList Dataset::GetCompressionFormats(int x, int y, int width, int height, int band_count, const int* bands) {
  return ask_about_stream(*this, {x, y, width, height}, CPLStringList(), [&](GDALDataset& jpeg) {
    return jpeg.GetCompressionFormats(x, y, width, height, band_count, bands);
  });
}

CPLErr Dataset::ReadCompressedData(const char* format, int x, int y, int width, int height, int band_count,
                                   const int* bands, void** buffer, size_t* size, char** detailed_format) {
  return ask_about_stream(*this, {x, y, width, height}, CE_Failure, [&](GDALDataset& jpeg) {
    return jpeg.ReadCompressedData(format, x, y, width, height, band_count, bands, buffer, size, detailed_format);
  });
}
#endif

} // namespace polyframe::driver
