#pragma once

#include "raster/resample.h"

namespace polyframe {

/// Windows of a raster that overlap as they go down. The last one is kept, so that no row is decoded twice:
/// a JPEG decoder can only go back by starting again.
class SourceRows {
public:
  struct Window {
    Rect area;
    int scale = 0;
    Pixels pixels;
  };

  explicit SourceRows(RasterPtr raster) : raster_(std::move(raster)) {}

  [[nodiscard]] Size size() const { return raster_->size(); }
  [[nodiscard]] Window read(const Rect& area, int scale, const Job& job) const;
  /// Replaces the window that is kept.
  void keep(Window window) const;

private:
  RasterPtr raster_;
  mutable std::mutex mutex_;
  mutable Window kept_;
};

} // namespace polyframe
