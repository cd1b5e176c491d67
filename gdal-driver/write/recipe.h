#pragma once

#include <gdal_priv.h>

#include <optional>
#include <string>

namespace polyframe::driver {

/// A VRT whose pixels all come from one dataset. gdal_translate hands us one for any crop, resize or other change.
class Recipe {
public:
  [[nodiscard]] static std::optional<Recipe> of(GDALDataset& dataset);

  /// The dataset behind the VRT, opened by `driver` if that is given. Null if it does not open. Silent.
  [[nodiscard]] GDALDatasetUniquePtr open_input(const char* driver = nullptr) const;
  /// The same changes, made to another dataset of the same size. Throws if GDAL refuses.
  [[nodiscard]] GDALDatasetUniquePtr applied_to(const std::string& name) const;

private:
  std::string xml_;
  std::string input_;
  CPLStringList open_options_;
};

} // namespace polyframe::driver
