#pragma once

#include <polyframe/write.h>

#include "read/dataset.h"
#include "write/metadata_edits.h"
#include "write/recipe.h"

namespace polyframe::driver {

/// Turns datasets into frames for the writer. Throws for one that a JPEG cannot hold.
class FrameList {
public:
  /// `source` must outlive this list. A whole file of ours brings all its frames.
  void add(GDALDataset& source);
  void add(const char* name);

  [[nodiscard]] std::span<const FrameToWrite> frames() const { return frames_; }

private:
  /// `base` is `source`, or else what `recipe` makes `source` from.
  void add_ours(GDALDataset& source, const Dataset& base, const std::optional<Recipe>& recipe);
  void add_foreign(GDALDataset& source, GDALDataset* base);
  /// Adds a frame that comes without the rest of its file.
  void add_single(FrameToWrite frame);
  /// The MP and Stim tags that are set on the first source also go to the pictures that are added.
  void note_shared_tags(const MetadataEdits& edits);
  GDALDataset& keep(GDALDatasetUniquePtr dataset);

  std::vector<GDALDatasetUniquePtr> opened_;
  std::vector<FrameToWrite> frames_;
  std::vector<Property> shared_tags_;
};

} // namespace polyframe::driver
