#include "read/thumbnail_level.h"

#include <algorithm>

#include "errors.h"

namespace polyframe::driver {
namespace {

// In levels of 255. Cameras' own thumbnails stay within these, although they are sharpened and coarsely compressed.
constexpr double most_mean_difference = 1.5;
constexpr double most_cell_difference = 16;
constexpr int cells_a_side = 12;

/// Band after band. Empty if the read fails.
Bytes read_averaged(GDALDataset& dataset, Size size) {
  Bytes samples(size.area() * dataset.GetRasterCount());
  GDALRasterIOExtraArg extra;
  INIT_RASTERIO_EXTRA_ARG(extra);
  extra.eResampleAlg = GRIORA_Average;
  if (dataset.RasterIO(GF_Read, 0, 0, dataset.GetRasterXSize(), dataset.GetRasterYSize(), samples.data(), size.width,
                       size.height, GDT_Byte, dataset.GetRasterCount(), nullptr, 0, 0, 0, &extra) != CE_None)
    return {};
  return samples;
}

bool bands_agree(const std::uint8_t* a, const std::uint8_t* b, Size size) {
  struct Cell {
    double difference = 0;
    int count = 0;
  };
  std::array<Cell, cells_a_side * cells_a_side> cells{};
  double total = 0;
  for (int y = 0; y < size.height; ++y)
    for (int x = 0; x < size.width; ++x, ++a, ++b) {
      Cell& cell = cells.at(y * cells_a_side / size.height * cells_a_side + x * cells_a_side / size.width);
      cell.difference += *a - *b;
      ++cell.count;
      total += *a - *b;
    }
  return std::abs(total) <= most_mean_difference * static_cast<double>(size.area()) &&
         std::ranges::all_of(
             cells, [](const Cell& cell) { return std::abs(cell.difference) <= most_cell_difference * cell.count; });
}

class ThumbnailLevel final : public GDALDataset {
public:
  ThumbnailLevel(const Selection& thumbnail, const Selection& picture) : thumbnail_(thumbnail), picture_(picture) {
    nRasterXSize = thumbnail_.size().width;
    nRasterYSize = thumbnail_.size().height;
    for (int number = 1; number <= thumbnail_.GetRasterCount(); ++number)
      SetBand(number, new LevelBand(*this, number));
  }

private:
  class LevelBand final : public GDALRasterBand {
  public:
    LevelBand(ThumbnailLevel& level, int number) : level_(level) {
      poDS = &level;
      nBand = number;
      eDataType = GDT_Byte;
      nBlockXSize = level.nRasterXSize;
      nBlockYSize = level.nRasterYSize;
    }

    GDALColorInterp GetColorInterpretation() override {
      return level_.picture_.GetRasterBand(nBand)->GetColorInterpretation();
    }

  protected:
    CPLErr IReadBlock(int /*column*/, int /*row*/, void* data) override {
      return guarded(CE_Failure, [&] { return level_.read_band(nBand - 1, static_cast<std::uint8_t*>(data)); });
    }

  private:
    ThumbnailLevel& level_;
  };

  CPLErr read_band(int channel, std::uint8_t* into) {
    if (samples_.empty())
      samples_ = choose_samples();
    if (samples_.empty())
      return CE_Failure;
    const std::int64_t band_size = thumbnail_.size().area();
    std::copy_n(&samples_[channel * band_size], band_size, into);
    return CE_None;
  }

  Bytes choose_samples() {
    const Size size = thumbnail_.size();
    Bytes reduced = read_averaged(picture_, size);
    const Quiet quiet; // A damaged thumbnail is only one more that differs.
    Bytes stored = read_averaged(thumbnail_, size);
    bool agree = stored.size() == reduced.size();
    for (std::size_t at = 0; agree && at < stored.size(); at += size.area())
      agree = bands_agree(&stored[at], &reduced[at], size);
    return agree ? std::move(stored) : std::move(reduced);
  }

  Raster thumbnail_;
  Raster picture_;
  Bytes samples_;
};

} // namespace

std::unique_ptr<GDALDataset> make_thumbnail_level(const Selection& thumbnail, const Selection& picture) {
  return std::make_unique<ThumbnailLevel>(thumbnail, picture);
}

} // namespace polyframe::driver
