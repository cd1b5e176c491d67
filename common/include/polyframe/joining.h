#pragma once

#include "polyframe/write.h"

namespace polyframe {

/// In place of any of that format and name.
void set_property(Frame& frame, const Property& property);
/// Whatever its value.
void remove_property(Frame& frame, const Property& property);

/// Gathers the frames of several sources for one file. With each source come the tags that its host found set on it.
/// Those of the first also go to the pictures of the others, so that a user sets a pair's tags once.
class JoinedFrames {
public:
  void add_file(std::vector<FrameToWrite> frames, std::span<const Property> tags);
  /// For a frame that comes without the rest of its file. It becomes a picture if it could not be written otherwise.
  void add_alone(FrameToWrite frame, std::span<const Property> tags);

  [[nodiscard]] std::span<const FrameToWrite> frames() const { return frames_; }

private:
  std::vector<FrameToWrite> frames_;
  std::vector<Property> shared_tags_;
};

} // namespace polyframe
