#pragma once

#include "input.h"
#include "polyframe/provenance.h"

// The inputs that the process read last, so that the writer has the very same bytes again. Nothing that follows an
// image through its edits can own them, and a coder is not told when an image ends. What it can see is how much
// pixel cache the host holds, and that decides which copies go first.

namespace polyframe::magick {

struct ReadInput {
  std::optional<Provenance> provenance; ///< Of one of its frames. Unset if the writer has no use for any.
  Limits limits;
  std::string path; ///< Absolute; empty for a blob or a pipe.
  struct stat status {};
  std::shared_ptr<const Source> copy; ///< Null if it was too large, or has been pushed out.
  MagickSizeType cache_before = 0;    ///< The host's pixel cache before it was read.
  bool seems_closed = false;          ///< The host has since been back at that level.
};

/// Call before a read. Returns the size of the pixel cache, in memory and on disk.
[[nodiscard]] MagickSizeType release_closed_inputs();
/// Call once its images have their pixels. Returns a number that tells nothing about the input.
[[nodiscard]] std::uint64_t remember_input(const Input& input, const std::optional<Provenance>& provenance,
                                           const Limits& limits, MagickSizeType cache_before);
/// Empty for an input that is forgotten.
[[nodiscard]] ReadInput recall_input(std::uint64_t number);

} // namespace polyframe::magick
