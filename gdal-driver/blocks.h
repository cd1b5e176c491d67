#pragma once

#include <gdal_priv.h>

#include "planes.h"

namespace polyframe::driver {

struct DropLock {
  void operator()(GDALRasterBlock* block) const { block->DropLock(); }
};
using LockedBlock = std::unique_ptr<GDALRasterBlock, DropLock>;

/// How a raster is cut into cache blocks. A place is a block's column and row.
struct BlockGrid {
  Size raster;
  Size block;
  GDALDataType type = GDT_Byte;

  /// The bytes of one band's block.
  [[nodiscard]] std::int64_t block_bytes() const { return block.area() * GDALGetDataTypeSizeBytes(type); }
  [[nodiscard]] Rect places_of(const Rect& area) const;
  [[nodiscard]] Rect area_of(const Rect& places) const;
  /// The layout of the blocks at `place`, with no channel set.
  [[nodiscard]] Planes planes_at(Point place) const;
  /// Zeroes a block that reaches over the raster's edge, as no decode fills all of it.
  void clear_if_partial(Point place, void* data) const;
};

/// The smallest rectangle that holds both. Either may be empty.
[[nodiscard]] Rect enclosing(const Rect& a, const Rect& b);

/// Blocks put into GDAL's cache for a decode to fill. They are taken out again unless `keep` is called.
class NewBlocks {
public:
  NewBlocks(GDALDataset& dataset, const BlockGrid& grid) : dataset_(dataset), grid_(grid) {}
  NewBlocks(const NewBlocks&) = delete;
  NewBlocks& operator=(const NewBlocks&) = delete;
  ~NewBlocks();

  /// Adds a block at `place` for each of the channels that has none.
  void add(Point place, const std::array<bool, 3>& channels);
  void keep() { blocks_.clear(); }

  [[nodiscard]] std::int64_t bytes() const { return std::ssize(blocks_) * grid_.block_bytes(); }
  [[nodiscard]] const Rect& places() const { return places_; }
  [[nodiscard]] const std::vector<Planes>& planes() const { return planes_; }

private:
  GDALDataset& dataset_;
  BlockGrid grid_;
  std::vector<LockedBlock> blocks_;
  std::vector<Planes> planes_;
  Rect places_;
};

} // namespace polyframe::driver
