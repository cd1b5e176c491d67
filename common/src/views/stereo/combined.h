#pragma once

#include "raster/raster.h"

namespace polyframe {

/// One picture in which each pixel is made from the same pixel of two 8-bit views of one size.
class CombinedRaster : public Raster {
public:
  CombinedRaster(RasterPtr left, RasterPtr right, int channels)
      : Raster(left->size(), {channels, 8}), views_{std::move(left), std::move(right)} {}

  void decode(const Rect& region, int scale, Destination& out, const Job& job) const final;

protected:
  /// Both hold `area` as packed rows in this raster's format. The result replaces the left view.
  virtual void combine(std::uint8_t* left, const std::uint8_t* right, const Rect& area, int scale) const = 0;

private:
  std::array<RasterPtr, 2> views_;
};

/// The left view on the even lines and the right on the odd ones, counted in the direction `down`.
[[nodiscard]] RasterPtr interlaced_raster(const RasterPtr& left, const RasterPtr& right, Point down);

} // namespace polyframe
