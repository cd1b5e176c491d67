#pragma once

#include "task.h"

namespace polyframe::cli {

/// The frames of a task's inputs, viewed, joined and edited.
struct Gathered {
  std::vector<FrameToWrite> frames;
  /// The frame to keep where only one can be. Unset for a join, whose frames the user has chosen.
  std::optional<std::size_t> representative;
  Format format = Format::mpo; ///< Of the first input.
};

[[nodiscard]] Gathered gather_frames(const Turn& turn);

/// Those for which `stays` holds, by their place.
[[nodiscard]] std::vector<FrameToWrite> frames_where(std::span<const FrameToWrite> frames,
                                                     const std::function<bool(std::size_t)>& stays);

} // namespace polyframe::cli
