#include <random>

#include <gdal_priv.h>

#include "bench.h"

namespace bench {
namespace {

/// Opens, reads square windows (or, with none, the whole frame) into fresh band-by-band memory, and closes.
void read_with_gdal(const std::string& name, int windows) {
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(name.c_str(), GDAL_OF_RASTER));
  if (!dataset)
    throw std::runtime_error("GDAL cannot open " + name);
  const int width = windows > 0 ? 256 : dataset->GetRasterXSize();
  const int height = windows > 0 ? 256 : dataset->GetRasterYSize();
  const auto pixels = std::make_unique_for_overwrite<std::uint8_t[]>(std::size_t{3} * width * height);
  std::mt19937 random(1);
  for (int i = 0; i < std::max(windows, 1); ++i) {
    const auto x = static_cast<int>(random() % (dataset->GetRasterXSize() - width + 1));
    const auto y = static_cast<int>(random() % (dataset->GetRasterYSize() - height + 1));
    if (dataset->RasterIO(GF_Read, x, y, width, height, pixels.get(), width, height, GDT_Byte, 3, nullptr, 0, 0, 0,
                          nullptr) != CE_None)
      throw std::runtime_error("GDAL cannot read " + name);
  }
}

} // namespace

void add_gdal(const Inputs& inputs) {
  GDALAllRegister();
  const auto reading = [](const std::string& name, int windows) -> Work {
    return [=] { return timed([&] { read_with_gdal(name, windows); }); };
  };
  compare("GDAL, a whole 24 MP frame", 0.33, reading("MPO:1:" + inputs.large, 0), reading(inputs.large, 0));
  compare("GDAL, 50 random 256x256 windows", 0.07, reading("MPO:1:" + inputs.large, 50), reading(inputs.large, 50));
  compare("GDAL, a 256x256 window of a HEIC", 0.1, reading("MIAF:1:" + inputs.heic, 1), reading(inputs.heic, 1));
}

} // namespace bench
