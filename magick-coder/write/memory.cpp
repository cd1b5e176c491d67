#include "write/memory.h"

#include <algorithm>

namespace polyframe::magick {
namespace {

/// A limit below this is meant to send pixels to disk, not to forbid the buffers that every coder has.
constexpr MagickSizeType least_writing_limit = 16 << 20;

MagickSizeType working_bytes(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options) {
  MagickSizeType largest = 0;
  MagickSizeType all = 0;
  for (const FrameToWrite& frame : frames) {
    const auto bytes = static_cast<MagickSizeType>(frame.frame.size.area()) * frame.frame.pixels.channels;
    largest = std::max(largest, bytes);
    all += bytes;
  }
  if (format == Format::ssi) // Both views are one image.
    largest = std::min(2 * largest, all);
  // A second pass needs libjpeg to keep the coefficients, 2 bytes a sample.
  const bool two_passes = options.progressive || options.optimize.has_value() || options.max_bytes;
  constexpr MagickSizeType usual_compression = 8;
  return (two_passes ? 3 : 2) * largest + all / usual_compression;
}

std::string in_mib(MagickSizeType bytes) {
  return std::to_string((bytes + (1 << 20) - 1) >> 20) + " MiB";
}

} // namespace

WritingMemory::WritingMemory(const Job& job, std::span<const FrameToWrite> frames, const WriteOptions& options) {
  const MagickSizeType needed = working_bytes(job.format.format, frames, options);
  const MagickSizeType limit = GetMagickResourceLimit(MemoryResource);
  if (needed > std::max(limit, least_writing_limit))
    job.fail(ResourceLimitError, "writing needs about " + in_mib(needed) + ", which exceeds the memory limit of " +
                                     in_mib(limit) + "; raise it with -limit memory or in policy.xml");
  // Pixel caches fill the limit before they go to disk, and must not make a write fail that would fit without them.
  const MagickSizeType used = GetMagickResource(MemoryResource);
  const MagickSizeType wanted = used < limit ? std::min(needed, limit - used - 1) : 0;
  if (wanted != 0 && AcquireMagickResource(MemoryResource, wanted))
    counted_ = wanted;
}

WritingMemory::~WritingMemory() {
  if (counted_ != 0)
    RelinquishMagickResource(MemoryResource, counted_);
}

} // namespace polyframe::magick
