#pragma once

#include "writers/writing.h"

namespace polyframe::mp {

/// A picture, and the frames that are stored behind it.
struct Family {
  const FrameToWrite* picture = nullptr;
  std::vector<const FrameToWrite*> maps;
  std::vector<const FrameToWrite*> previews;
};

struct Plan {
  std::vector<Family> families;
  std::uint32_t type = 0;
  bool type_as_read = false;
  std::size_t representative = 0;
};

/// Groups the frames under their pictures. Thumbnails have no place in these formats.
[[nodiscard]] std::vector<Family> group_frames(std::span<const FrameToWrite> frames, Writing& writing);
/// Throws for frames that the type cannot hold.
[[nodiscard]] Plan plan_file(std::vector<Family> families, const WriteOptions& options);

/// The picture that the file it came from gave as its representative.
[[nodiscard]] std::optional<std::size_t> representative_as_read(std::span<const Family> families);
[[nodiscard]] std::optional<std::uint32_t> type_as_read(const FrameToWrite& frame);

} // namespace polyframe::mp
