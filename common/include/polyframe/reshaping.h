#pragma once

#include "polyframe/write.h"

namespace polyframe {

/// Edits that the core makes itself, in this order.
struct Reshaping {
  bool upright = false;             ///< Turns the pixels as their orientation says.
  std::optional<Rect> crop;         ///< What lies outside the frame is ignored.
  std::function<Size(Size)> resize; ///< The new size for an old one. Unset keeps it.
  bool strip = false;               ///< Removes the metadata, but for a profile without which HDR would look wrong.
};

/// All frames of `file`, ready to be written. Maps and previews follow their picture, and a frame that stays as it is
/// stays lossless. Nothing is decoded until it is written. Throws if the crop misses a picture.
[[nodiscard]] std::vector<FrameToWrite> reshaped_frames(const File& file, const Reshaping& reshaping,
                                                        unsigned threads = 0);

} // namespace polyframe
