#pragma once

#include "read/dataset.h"
#include "write/vrt_step.h"

namespace polyframe::driver {

/// How a dataset is made from a single other one: by VRTs, which gdal_translate hands us for any crop, resize or other
/// change, and by taking overviews. It follows the datasets that are open, since a name may be gone or reused.
class Recipe {
public:
  /// `result` must outlive this. Throws if it is made from a file of ours that is out of reach.
  explicit Recipe(GDALDataset& result);

  /// The dataset behind all VRTs, or else the result itself.
  [[nodiscard]] GDALDataset& input() const { return *input_; }
  /// What that shows, if it is ours.
  [[nodiscard]] const std::optional<OpenFrame>& frame() const { return frame_; }
  [[nodiscard]] bool has_steps() const { return !steps_.empty(); }
  /// From a position in the frame to its place in the result, where the steps only crop and scale.
  [[nodiscard]] std::optional<Affine> geometry() const;
  /// The same changes, made to another frame of the same size. Throws if GDAL refuses.
  [[nodiscard]] HeldDataset applied_to(const Selection& other) const;

private:
  /// The step from a dataset of this size to `input_`, if that is its overview.
  void add_overview(Size full);
  /// Goes on with the dataset that `input_` names. False if that does not open.
  bool open_by_name(const char* driver);

  GDALDataset* input_;
  std::optional<OpenFrame> frame_;
  std::vector<VrtStep> steps_; ///< From the result back.
  std::vector<HeldDataset> opened_;
};

} // namespace polyframe::driver
