#pragma once

#include <optional>
#include <vector>

#include "frame_record.h"

namespace polyframe::gimp {

/// Marks a group that shows one eye of the live anaglyph.
constexpr const char* eye_group_parasite = "polyframe-eye-group";
/// Marks the coloured layer in such a group.
constexpr const char* eye_filter_parasite = "polyframe-eye-filter";

/// What an image's layers stand for, each list from the top down. The live anaglyph's groups count as not there.
/// Maps and previews are in no list.
struct Stack {
  std::vector<Layer> pictures;
  std::vector<Layer> overlays; ///< Layers that are no frames, such as a caption or a logo.
  std::vector<Layer> eye_groups;

  explicit Stack(Image image);
};

[[nodiscard]] bool is_eye_filter(Layer layer);
/// Unset also if it is damaged, which an export warns of.
[[nodiscard]] std::optional<FrameRecord> record_of(Layer layer);

} // namespace polyframe::gimp
