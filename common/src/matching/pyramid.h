#pragma once

#include <deque>

#include "matching/plane.h"
#include "raster/homography.h"
#include "raster/raster.h"

namespace polyframe {

/// The brightness of an 8-bit raster at any scale. Decodes as little as it can, and keeps what it has decoded.
class Pyramid {
public:
  Pyramid(const Raster& raster, const Job& job) : raster_(raster), job_(job) {}

  [[nodiscard]] Size size() const { return raster_.size(); }
  [[nodiscard]] const Job& job() const { return job_; }
  /// The largest power of two by which the picture can shrink and keep `pixels`.
  [[nodiscard]] int reduction_to(std::int64_t pixels) const;

  /// Decodes the whole picture at 1/`reduction`, for a caller who expects to need no more.
  void prepare(int reduction);
  /// As `Plane::resampled` gives it.
  [[nodiscard]] Plane sample(const Grid& grid);

  struct Colours {
    SharedPixels pixels;
    Affine to_picture;
  };
  /// Decodes the whole picture at 1/`scale` once, for all that needs no more.
  void keep_colours(int scale);
  /// At least `area`, at 1/`scale` or finer.
  [[nodiscard]] Colours colours(const Box& area, int scale) const;

private:
  struct Level {
    Rect area; ///< In the picture's pixels.
    int reduction;
    Plane plane;
  };
  const Level& decode(const Rect& area, int reduction);

  const Raster& raster_;
  Job job_;
  std::deque<Level> levels_;
  Colours kept_;
  int kept_scale_ = 0;
};

} // namespace polyframe
