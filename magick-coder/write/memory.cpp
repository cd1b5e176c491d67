#include "write/memory.h"

#include <algorithm>

namespace polyframe::magick {
namespace {

/// A limit below this is meant to send pixels to disk, not to forbid the buffers that every coder has.
constexpr MagickSizeType least_writing_limit = 16 << 20;

MagickSizeType writing_limit() {
  return std::max(GetMagickResourceLimit(MemoryResource), least_writing_limit);
}

/// All but the whole frames, which the writer announces.
MagickSizeType working_bytes(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options) {
  MagickSizeType largest = 0;
  MagickSizeType all = 0;
  for (const FrameToWrite& frame : frames) {
    const auto bytes = static_cast<MagickSizeType>(frame.frame.size.area()) * frame.frame.pixels.channels;
    largest = std::max(largest, bytes);
    all += bytes;
  }
  constexpr MagickSizeType band = 3 << 20, usual_compression = 8;
  const bool is_joined = format == Format::ssi; // Both views are copied into one image.
  const MagickSizeType image = is_joined ? std::min(2 * largest, all) : largest;
  // A second pass needs libjpeg to keep the coefficients, 2 bytes a sample.
  const bool two_passes = options.progressive || options.optimize.has_value() || options.max_bytes;
  return (is_joined ? image : std::min(image, band)) + (two_passes ? 2 * image : 0) + all / usual_compression;
}

std::string in_mib(MagickSizeType bytes) {
  return std::to_string((bytes + (1 << 20) - 1) >> 20) + " MiB";
}

} // namespace

WritingMemory::WritingMemory(const Job& job, std::span<const FrameToWrite> frames, const WriteOptions& options)
    : job_(job), without_frames_(working_bytes(job.format.format, frames, options)) {
  count(without_frames_);
}

Control WritingMemory::bound(Control control) {
  constexpr MagickSizeType most_at_once = 4; // Two that are kept, one in work, and all else.
  control.whole_frame_bytes = std::min<MagickSizeType>(control.whole_frame_bytes, writing_limit() / most_at_once);
  control.before_holding = [this](std::uint64_t bytes) { count(without_frames_ + bytes); };
  return control;
}

void WritingMemory::count(MagickSizeType needed) {
  const MagickSizeType limit = GetMagickResourceLimit(MemoryResource);
  if (needed > writing_limit())
    job_.fail(ResourceLimitError, "writing needs about " + in_mib(needed) + ", which exceeds the memory limit of " +
                                      in_mib(limit) + "; raise it in policy.xml, which -limit memory cannot exceed");
  // Pixel caches fill the limit before they go to disk, and must not make a write fail that would fit without them.
  const MagickSizeType used = GetMagickResource(MemoryResource);
  const MagickSizeType more = used < limit && counted_ < needed ? std::min(needed - counted_, limit - used - 1) : 0;
  if (more != 0 && AcquireMagickResource(MemoryResource, more))
    counted_ += more;
}

WritingMemory::~WritingMemory() {
  if (counted_ != 0)
    RelinquishMagickResource(MemoryResource, counted_);
}

} // namespace polyframe::magick
