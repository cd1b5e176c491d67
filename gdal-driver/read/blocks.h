#pragma once

#include <gdal_priv.h>

#include "read/planes.h"

namespace polyframe::driver {

struct DropLock {
  void operator()(GDALRasterBlock* block) const { block->DropLock(); }
};
using LockedBlock = std::unique_ptr<GDALRasterBlock, DropLock>;

/// One way in which a raster's pixels lie in GDAL's block cache. A place is a block's column and row.
struct BlockGrid {
  Size raster;
  Size block;
  GDALDataType type = GDT_Byte;
  std::vector<GDALRasterBand*> bands; ///< Those that hold the blocks, by channel.

  /// Of one band.
  [[nodiscard]] std::int64_t block_bytes() const { return block.area() * GDALGetDataTypeSizeBytes(type); }
  [[nodiscard]] std::int64_t total_bytes() const {
    return places_of(Rect::of(raster)).size().area() * block_bytes() * std::ssize(bands);
  }
  [[nodiscard]] Rect places_of(const Rect& area) const;
  [[nodiscard]] Rect area_at(Point place) const;
  /// The layout of the blocks at `place`, with no channel set.
  [[nodiscard]] Planes planes_at(Point place) const;
  /// Zeroes what a block has beyond the raster's edge, as no decode fills that.
  void clear_padding(Point place, std::uint8_t* data) const;
};

/// A band that callers never see. It lends its name to blocks of another size, which GDAL counts and evicts like any.
[[nodiscard]] std::unique_ptr<GDALRasterBand> make_hidden_band(const BlockGrid& grid);

/// Blocks put into GDAL's cache for a decode to fill. They are taken out again unless `keep` is called.
class NewBlocks {
public:
  explicit NewBlocks(const BlockGrid& grid) : grid_(grid) {}
  NewBlocks(const NewBlocks&) = delete;
  NewBlocks& operator=(const NewBlocks&) = delete;
  ~NewBlocks();

  /// Adds a block at `place` for each of the channels that has none.
  void add(Point place, const std::array<bool, 3>& channels);
  void keep() { blocks_.clear(); }

  [[nodiscard]] std::int64_t bytes() const { return std::ssize(blocks_) * grid_.block_bytes(); }
  [[nodiscard]] const Rect& area() const { return area_; }
  [[nodiscard]] const std::vector<Planes>& planes() const { return planes_; }

private:
  const BlockGrid& grid_;
  std::vector<LockedBlock> blocks_;
  std::vector<Planes> planes_;
  Rect area_;
};

} // namespace polyframe::driver
