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

private:
  MagickSizeType counted_ = 0;
};

} // namespace polyframe::magick
