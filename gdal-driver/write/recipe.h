#pragma once

#include <gdal_priv.h>
#include <polyframe/affine.h>

#include <optional>
#include <string>
#include <vector>

namespace polyframe::driver {

/// How a dataset is made from a single other one: by VRTs, which gdal_translate hands us for any crop, resize or other
/// change, and by taking overviews.
class Recipe {
public:
  /// Unset if `dataset` is not made so. Silent.
  [[nodiscard]] static std::optional<Recipe> of(GDALDataset& dataset);

  /// The dataset behind all steps.
  [[nodiscard]] GDALDataset& input() const { return *input_; }
  /// From a position in the input to its place in the result, where the steps only crop and scale.
  [[nodiscard]] const std::optional<Affine>& geometry() const { return geometry_; }
  /// The same changes, made to another dataset of the same size. Throws if GDAL refuses.
  [[nodiscard]] GDALDatasetUniquePtr applied_to(const std::string& name) const;

private:
  struct Step {
    std::string xml; ///< Of a VRT; empty for an overview.
    Size size;
  };

  std::vector<Step> steps_; ///< The first is the one next to the input.
  GDALDatasetUniquePtr input_;
  CPLStringList open_options_; ///< Of the input.
  std::optional<Affine> geometry_ = Affine{};
};

} // namespace polyframe::driver
