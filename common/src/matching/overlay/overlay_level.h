#pragma once

#include "matching/overlay/overlay.h"
#include "matching/patch.h"
#include "raster/least_squares.h"

namespace polyframe {

/// What the patches that have detail in both pictures say about an overlay.
struct Verdict {
  int patches = 0;
  double agreeing = 0;    ///< The share that is alike and in place.
  double astray = 0;      ///< The share that is alike and out of place, as in another view of the scene.
  double correlation = 0; ///< The mean.
  double difference = 1;  ///< 1 less the median correlation.
  double uncertainty = 0; ///< The standard error at the corners, in cells.
};

/// An overlay at one scale: patches of `after`, and what lies under them in `before`.
class OverlayLevel {
public:
  /// How far a patch's centre keeps from the edge, in cells.
  static constexpr int inset = Patch::side / 2 + 2;

  /// A cell is `reduction` pixels of the coarser picture.
  OverlayLevel(Pyramid& before, Pyramid& after, const Overlay& overlay, double reduction);

  void fit();
  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] Overlay overlay() const;
  /// One picture has less detail than this scale can show.
  [[nodiscard]] bool is_blurred() const { return added_variance_ > 1; }
  [[nodiscard]] std::int64_t cells() const { return grid_.size.area(); }

private:
  struct Spot {
    Position centre;
    Patch patch;
  };
  struct Comparison {
    Position at;
    Likeness likeness;
    double sharpness;
    double weight = 0;
  };
  /// A small change to each row of a homography, but for its last number.
  using Fit = LeastSquares<8>;

  void choose_spots();
  void compare();
  void move_into_place();
  /// Says whether it changed anything.
  bool equalise_blur();
  [[nodiscard]] double relative_sharpness() const;
  [[nodiscard]] Fit new_fit() const;
  [[nodiscard]] Fit::Terms terms(Position at, Position direction) const;

  Grid grid_;
  Plane after_;
  Plane before_;
  Size before_size_;
  Homography to_plane_; ///< From `grid_` to the cells of `before_`.
  bool negative_;
  bool perspective_;
  double overlap_ = 1; ///< How many patches a cell is in.
  double added_variance_ = 0;
  std::vector<Spot> spots_;
  std::vector<Comparison> comparisons_;
};

} // namespace polyframe
