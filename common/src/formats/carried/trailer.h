#pragma once

#include "formats/reading.h"

namespace polyframe::carried {

/// What follows the file's last image, be it listed or embedded. It takes a pass over that image's data, unless one of
/// the sizes that the file states leads to its end.
[[nodiscard]] Extent find_trailer(const Ending& ending, std::optional<std::uint64_t> stated_end = {});

struct TrailerPlace {
  Extent bytes;
  bool may_hold_frames = true;
};

/// Adds the images in `place`, and tells in the properties of `picture` of a video and of unknown data.
void add_trailer(Reading& reading, Document& document, std::size_t picture, TrailerPlace place, Ending& ending);

} // namespace polyframe::carried
