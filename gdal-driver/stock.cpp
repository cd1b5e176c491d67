#include "stock.h"

#include <gdal_pam.h>
#include <polyframe/file.h>

#include "errors.h"
#include "vsi.h"

namespace polyframe::driver {

GDALDatasetUniquePtr open_with_stock_driver(const std::shared_ptr<const Source>& source) {
  const Quiet quiet;
  GDALDatasetUniquePtr dataset(lent_opener(source));
  if (auto* pam = dynamic_cast<GDALPamDataset*>(dataset.get()))
    pam->SetPamFlags(pam->GetPamFlags() | GPF_NOSAVE); // Some versions would save the FLIR items that they have read.
  return dataset;
}

GDALDatasetUniquePtr open_with_driver(const char* name, const char* driver, CSLConstList options) {
  const std::array<const char*, 2> drivers{driver, nullptr};
  return GDALDatasetUniquePtr(GDALDataset::Open(name, GDAL_OF_RASTER | GDAL_OF_INTERNAL, drivers.data(), options));
}

bool is_still_under_its_name(GDALDataset& dataset, int rows) {
  const Quiet quiet;
  const GDALDatasetUniquePtr again =
      open_with_driver(dataset.GetDescription(), dataset.GetDriver()->GetDescription(), dataset.GetOpenOptions());
  if (!again || size_of(*again) != size_of(dataset) || again->GetRasterCount() != dataset.GetRasterCount())
    return false;
  const Size size{dataset.GetRasterXSize(), std::min(rows, dataset.GetRasterYSize())};
  const auto samples = [&](GDALDataset& from) {
    std::vector<std::uint16_t> read(size.area());
    const CPLErr result = from.GetRasterBand(1)->RasterIO(GF_Read, 0, 0, size.width, size.height, read.data(),
                                                          size.width, size.height, GDT_UInt16, 0, 0, nullptr);
    return result == CE_None ? std::optional(std::move(read)) : std::nullopt;
  };
  return samples(dataset) == samples(*again);
}

bool has_driver(GDALDataset& dataset, const char* name) {
  return dataset.GetDriver() != nullptr && EQUAL(dataset.GetDriver()->GetDescription(), name);
}

Bytes exif_from_items(const CPLStringList& items) {
  GDALDriver* memory = GetGDALDriverManager()->GetDriverByName("MEM");
  GDALDriver* jpeg = GetGDALDriverManager()->GetDriverByName("JPEG");
  if (memory == nullptr || jpeg == nullptr)
    throw Error(ErrorKind::unsupported, "writing EXIF_ items needs GDAL's MEM and JPEG drivers");

  const GDALDatasetUniquePtr pixel(memory->Create("", 1, 1, 1, GDT_Byte, nullptr));
  if (!pixel)
    throw std::bad_alloc();
  for (int i = 0; i < items.size(); ++i) {
    const std::string_view item = items[i];
    // The item of a maker note holds only its start, and the driver knows no interoperability tags.
    const bool writable = item.starts_with("EXIF_") && !item.starts_with("EXIF_MakerNote=") &&
                          !item.starts_with("EXIF_Interoperability_") && !item.starts_with("EXIF_Related_Image_");
    if (const std::size_t equals = item.find('='); writable && equals != std::string_view::npos)
      pixel->SetMetadataItem(std::string(item.substr(0, equals)).c_str(), items[i] + equals + 1);
  }
  if (CSLCount(pixel->GetMetadata()) == 0)
    return {};

  const ScratchFile file;
  const CPLConfigOptionSetter no_sidecar("GDAL_PAM_ENABLED", "NO", false);
  if (!GDALDatasetUniquePtr(jpeg->CreateCopy(file.path(), pixel.get(), FALSE, nullptr, nullptr, nullptr)))
    throw Error(ErrorKind::io, "the EXIF_ items cannot be written");
  return File::open(vsi_source(file.path()), Format::mpo).metadata(0).exif;
}

} // namespace polyframe::driver
