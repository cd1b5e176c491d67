#pragma once

#include <polyframe/joining.h>

#include <list>

#include "errors.h"
#include "write/recipe.h"

namespace polyframe::driver {

/// Turns datasets into frames for the writer. Throws for one that a JPEG cannot hold.
class FrameList {
public:
  /// `source` must outlive this list. A whole file of ours brings all its frames.
  void add(GDALDataset& source);
  void add(const char* name);

  [[nodiscard]] std::span<const FrameToWrite> frames() const { return joined_.frames(); }
  [[nodiscard]] const Losses& losses() const { return losses_; }

private:
  /// `recipe` makes `source` from `base`.
  void add_ours(GDALDataset& source, const OpenFrame& base, const Recipe& recipe);
  void add_foreign(GDALDataset& source, const Recipe& recipe);

  std::vector<GDALDatasetUniquePtr> opened_;
  std::list<Recipe> recipes_;
  JoinedFrames joined_;
  Losses losses_;
};

} // namespace polyframe::driver
