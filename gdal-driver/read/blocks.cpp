#include "read/blocks.h"

#include <cstring>

namespace polyframe::driver {
namespace {

class HiddenBand final : public GDALRasterBand {
public:
  explicit HiddenBand(const BlockGrid& grid) {
    nRasterXSize = grid.raster.width;
    nRasterYSize = grid.raster.height;
    nBlockXSize = grid.block.width;
    nBlockYSize = grid.block.height;
    eDataType = grid.type;
  }

protected:
  // Blocks are only ever made by NewBlocks.
  CPLErr IReadBlock(int /*column*/, int /*row*/, void* /*data*/) override { return CE_Failure; }
};

} // namespace

Rect BlockGrid::places_of(const Rect& area) const {
  const Point first{area.x / block.width, area.y / block.height};
  const Point last{(area.right() - 1) / block.width, (area.bottom() - 1) / block.height};
  return {first.x, first.y, last.x - first.x + 1, last.y - first.y + 1};
}

Rect BlockGrid::area_at(Point place) const {
  return Rect::of(block, {place.x * block.width, place.y * block.height}).intersected(Rect::of(raster));
}

Planes BlockGrid::planes_at(Point place) const {
  const GSpacing sample_bytes = GDALGetDataTypeSizeBytes(type);
  return {area_at(place), type, sample_bytes, sample_bytes * block.width};
}

void BlockGrid::clear_padding(Point place, std::uint8_t* data) const {
  const Planes planes = planes_at(place);
  const std::int64_t filled = planes.area.width == block.width ? planes.area.height * planes.line_space : 0;
  std::memset(data + filled, 0, block_bytes() - filled);
}

std::unique_ptr<GDALRasterBand> make_hidden_band(const BlockGrid& grid) {
  return std::make_unique<HiddenBand>(grid);
}

NewBlocks::~NewBlocks() {
  for (LockedBlock& block : blocks_) {
    GDALRasterBand* band = block->GetBand();
    const Point place{block->GetXOff(), block->GetYOff()};
    block.reset();
    band->FlushBlock(place.x, place.y, FALSE);
  }
}

void NewBlocks::add(Point place, const std::array<bool, 3>& channels) {
  // Room comes first: a block that entered the cache but not the list would stay there unfilled.
  if (blocks_.capacity() < blocks_.size() + channels.size())
    blocks_.reserve(2 * blocks_.size() + channels.size());
  Planes planes = grid_.planes_at(place);
  const std::size_t before = blocks_.size();
  for (std::size_t channel = 0; channel < grid_.bands.size(); ++channel) {
    GDALRasterBand& band = *grid_.bands[channel];
    if (!channels.at(channel) || LockedBlock(band.TryGetLockedBlockRef(place.x, place.y)))
      continue;
    LockedBlock block(band.GetLockedBlockRef(place.x, place.y, TRUE));
    if (!block)
      throw std::bad_alloc();
    auto* data = static_cast<std::uint8_t*>(block->GetDataRef());
    prepare_to_fill(data, grid_.block_bytes());
    grid_.clear_padding(place, data);
    planes.channels.at(channel) = data;
    blocks_.push_back(std::move(block));
  }
  if (blocks_.size() > before) {
    planes_.push_back(planes);
    area_ = area_.united(planes.area);
  }
}

} // namespace polyframe::driver
