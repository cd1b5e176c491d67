#pragma once

#include "host.h"
#include "polyframe/write.h"

namespace polyframe::magick {

/// Counts the writer's working memory against the host's limit while it lives. Fails if that alone exceeds the limit.
class WritingMemory {
public:
  WritingMemory(const Job& job, std::span<const FrameToWrite> frames, const WriteOptions& options);
  WritingMemory(const WritingMemory&) = delete;
  WritingMemory& operator=(const WritingMemory&) = delete;
  ~WritingMemory();

  /// Lets the writer stream what would not fit, and counts what it holds all the same.
  [[nodiscard]] Control bound(Control control);

private:
  void count(MagickSizeType needed);

  const Job& job_;
  MagickSizeType without_frames_;
  MagickSizeType counted_ = 0;
};

} // namespace polyframe::magick
