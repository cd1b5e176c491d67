#include "read/raster.h"

#include "errors.h"
#include "options.h"
#include "read/tiff_band.h"

namespace polyframe::driver {
namespace {

/// Anything else is resampled by GDAL, which comes back for the pixels.
bool is_plain_read(GDALRWFlag direction, const Rect& window, Size buffer, const GDALRasterIOExtraArg& extra) {
  const bool fractional =
      extra.bFloatingPointWindowValidity != FALSE && (extra.dfXOff != window.x || extra.dfYOff != window.y ||
                                                      extra.dfXSize != window.width || extra.dfYSize != window.height);
  return direction == GF_Read && window.size() == buffer && !fractional;
}

} // namespace

class Raster::RasterBand final : public TiffAwareBand {
public:
  RasterBand(Raster& raster, int number) : raster_(raster), slabs_(raster.reader_.attach(*this)) {
    poDS = &raster;
    nBand = number;
    eDataType = raster.type();
    nBlockXSize = raster.reader_.block_size().width;
    nBlockYSize = raster.reader_.block_size().height;
  }

  CPLErr FlushCache(bool closing) override {
    if (slabs_)
      slabs_->FlushCache(closing);
    return GDALPamRasterBand::FlushCache(closing);
  }

  GDALColorInterp GetColorInterpretation() override {
    if (const GDALColorInterp chosen = GDALPamRasterBand::GetColorInterpretation(); chosen != GCI_Undefined)
      return chosen;
    return raster_.GetRasterCount() == 1 ? GCI_GrayIndex : static_cast<GDALColorInterp>(GCI_RedBand + nBand - 1);
  }

  [[nodiscard]] GDALSuggestedBlockAccessPattern GetSuggestedBlockAccessPattern() const override {
    return raster_.frame().block ? GSBAP_RANDOM : GSBAP_TOP_TO_BOTTOM;
  }

  int GetOverviewCount() override {
    const auto* internal = raster_.internal_overviews();
    return internal != nullptr ? static_cast<int>(internal->size()) : GDALPamRasterBand::GetOverviewCount();
  }

  GDALRasterBand* GetOverview(int level) override {
    const auto* internal = raster_.internal_overviews();
    if (internal == nullptr)
      return GDALPamRasterBand::GetOverview(level);
    return level >= 0 && level < std::ssize(*internal) ? (*internal)[level]->GetRasterBand(nBand) : nullptr;
  }

  GDALRasterBand* GetMaskBand() override {
    if (GDALRasterBand* internal = raster_.internal_mask())
      return internal;
    GDALRasterBand* mask = GDALPamRasterBand::GetMaskBand();
    if (mask == nullptr || Size{mask->GetXSize(), mask->GetYSize()} == raster_.size())
      return mask;
    // The .msk file is of what another driver shows, such as both halves of an SSI.
    if (!all_valid_)
      all_valid_.reset(new (std::nothrow) GDALAllValidMaskBand(this));
    return all_valid_.get();
  }

  int GetMaskFlags() override {
    const GDALRasterBand* mask = GetMaskBand();
    if (mask == all_valid_.get())
      return GMF_ALL_VALID;
    return mask == raster_.internal_mask() ? GMF_PER_DATASET : GDALPamRasterBand::GetMaskFlags();
  }

  CPLErr CreateMaskBand(int flags) override {
    return raster_.refuses_mask() ? CE_Failure : GDALPamRasterBand::CreateMaskBand(flags);
  }

protected:
  [[nodiscard]] GDALRasterBand* tiff_band() const override {
    GDALDataset* tiff = raster_.file().format() == Format::tiffep ? raster_.matching_stock() : nullptr;
    return tiff != nullptr ? tiff->GetRasterBand(nBand) : nullptr;
  }

  CPLErr IReadBlock(int column, int row, void* data) override {
    return guarded(CE_Failure, [&] {
      raster_.reader_.read_block({column, row}, nBand - 1, static_cast<std::uint8_t*>(data));
      return CE_None;
    });
  }

  CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void* data, int buffer_width,
                   int buffer_height, GDALDataType buffer_type, GSpacing pixel_space, GSpacing line_space,
                   GDALRasterIOExtraArg* extra) override {
    if (is_plain_read(direction, {x, y, width, height}, {buffer_width, buffer_height}, *extra))
      return raster_.IRasterIO(direction, x, y, width, height, data, width, height, buffer_type, 1, &nBand, pixel_space,
                               line_space, 0, extra);
    return GDALPamRasterBand::IRasterIO(direction, x, y, width, height, data, buffer_width, buffer_height, buffer_type,
                                        pixel_space, line_space, extra);
  }

private:
  Raster& raster_;
  std::unique_ptr<GDALRasterBand> slabs_;
  std::unique_ptr<GDALRasterBand> all_valid_;
};

Raster::Raster(Selection selection)
    : selection_(std::move(selection)), orientation_(selection_.orientation, frame().size.reduced(selection_.scale)),
      reader_(*this) {
  nRasterXSize = size().width;
  nRasterYSize = size().height;
  for (int number = 1; number <= frame().pixels.channels; ++number)
    SetBand(number, new RasterBand(*this, number));
}

const Overviews* Raster::internal_overviews() {
  if (overviews_)
    return &*overviews_;
  Overviews& levels = overviews_.emplace();
  return guarded(&levels, [&] {
    for (const Reduction& level : reductions_of(file(), index(), selection_.overviews))
      levels.push_back(std::make_unique<Raster>(
          Selection{level.file, selection_.path, level.frame, level.scale, selection_.orientation}));
    return &levels;
  });
}

bool Raster::refuses_mask() const {
  if (!owns_sidecars())
    CPLError(CE_Failure, CPLE_NotSupported, "%s: only the file itself, opened without a view, can have a .msk file",
             selection_.path.c_str());
  return !owns_sidecars();
}

CPLErr Raster::CreateMaskBand(int flags) {
  return refuses_mask() ? CE_Failure : GDALPamDataset::CreateMaskBand(flags);
}

CPLErr Raster::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void* data, int buffer_width,
                         int buffer_height, GDALDataType buffer_type, int band_count, BandMap bands,
                         GSpacing pixel_space, GSpacing line_space, GSpacing band_space, GDALRasterIOExtraArg* extra) {
  const Rect window{x, y, width, height};
  Planes buffer{window, buffer_type, pixel_space, line_space};
  for (int i = 0; i < band_count; ++i)
    buffer.channels.at(bands[i] - 1) = static_cast<std::uint8_t*>(data) + i * band_space;
  const bool repeats_a_band = std::ssize(buffer.channels) - std::ranges::count(buffer.channels, nullptr) < band_count;
  if (repeats_a_band || !is_plain_read(direction, window, {buffer_width, buffer_height}, *extra))
    return GDALPamDataset::IRasterIO(direction, x, y, width, height, data, buffer_width, buffer_height, buffer_type,
                                     band_count, bands, pixel_space, line_space, band_space, extra);
  return guarded(CE_Failure, [&] {
    reader_.read_window(buffer, {extra->pfnProgress, extra->pProgressData});
    return CE_None;
  });
}

} // namespace polyframe::driver
