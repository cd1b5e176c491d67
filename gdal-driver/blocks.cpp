#include "blocks.h"

#include <cstring>

namespace polyframe::driver {

Rect BlockGrid::places_of(const Rect& area) const {
  const Point first{area.x / block.width, area.y / block.height};
  const Point last{(area.right() - 1) / block.width, (area.bottom() - 1) / block.height};
  return {first.x, first.y, last.x - first.x + 1, last.y - first.y + 1};
}

Rect BlockGrid::area_of(const Rect& places) const {
  return Rect{places.x * block.width, places.y * block.height, places.width * block.width, places.height * block.height}
      .intersected(Rect::of(raster));
}

Planes BlockGrid::planes_at(Point place) const {
  const GSpacing sample_bytes = GDALGetDataTypeSizeBytes(type);
  return {area_of({place.x, place.y, 1, 1}), type, sample_bytes, sample_bytes * block.width};
}

void BlockGrid::clear_if_partial(Point place, void* data) const {
  if (area_of({place.x, place.y, 1, 1}).size() != block)
    std::memset(data, 0, block_bytes());
}

Rect enclosing(const Rect& a, const Rect& b) {
  if (a.empty() || b.empty())
    return a.empty() ? b : a;
  const Point corner{std::min(a.x, b.x), std::min(a.y, b.y)};
  return Rect::of({std::max(a.right(), b.right()) - corner.x, std::max(a.bottom(), b.bottom()) - corner.y}, corner);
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
  for (int channel = 0; channel < dataset_.GetRasterCount(); ++channel) {
    GDALRasterBand& band = *dataset_.GetRasterBand(channel + 1);
    if (!channels.at(channel) || LockedBlock(band.TryGetLockedBlockRef(place.x, place.y)))
      continue;
    LockedBlock block(band.GetLockedBlockRef(place.x, place.y, TRUE));
    if (!block)
      throw std::bad_alloc();
    prepare_to_fill(block->GetDataRef(), grid_.block_bytes());
    grid_.clear_if_partial(place, block->GetDataRef());
    planes.channels.at(channel) = static_cast<std::uint8_t*>(block->GetDataRef());
    blocks_.push_back(std::move(block));
  }
  if (blocks_.size() > before) {
    planes_.push_back(planes);
    places_ = enclosing(places_, {place.x, place.y, 1, 1});
  }
}

} // namespace polyframe::driver
