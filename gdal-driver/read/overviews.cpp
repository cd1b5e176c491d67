#include "read/overviews.h"

#include <algorithm>

#include "read/thumbnail_level.h"

namespace polyframe::driver {
namespace {

/// As in the JPEG driver, a level is offered if its longer side keeps this many pixels.
constexpr int smallest_reduced_side = 128;

const Frame& frame_of(const Selection& selection) {
  return selection.file.frames()[selection.index];
}

/// None for a picture of more than 8 bits, such as a raw one: its thumbnail is always another rendering.
std::vector<Selection> stored_reductions(const Raster& base) {
  std::vector<Selection> found;
  const auto consider = [&](const File& file, std::size_t index) {
    const Frame& frame = file.frames()[index];
    if (frame.pixels == base.frame().pixels && frame.pixels.bits == 8 && has_same_shape(frame.size, base.frame().size))
      found.push_back({file, base.selection().path, index, 1, base.orientation().exif()});
  };
  const std::span<const Frame> frames = base.file().frames();
  for (std::size_t i = 0; i < frames.size(); ++i)
    if (frames[i].parent == base.index() && (frames[i].role == Role::preview || frames[i].role == Role::thumbnail))
      consider(base.file(), i);
  if (const std::optional<File> thumbnail = base.file().exif_thumbnail(base.index()))
    consider(*thumbnail, 0);
  std::ranges::stable_sort(found, std::greater(), [](const Selection& each) { return frame_of(each).size.width; });
  return found;
}

} // namespace

bool has_same_shape(Size small, Size large) {
  // Rounding costs a pixel, and cameras cut up to 1% from a thumbnail.
  const std::int64_t skew =
      std::abs(std::int64_t{small.width} * large.height - std::int64_t{small.height} * large.width);
  return skew <= std::int64_t{large.width} + large.height + std::int64_t{small.width} * large.height / 100;
}

Overviews make_overviews(const Raster& base, bool with_stored) {
  Overviews levels;
  const Size full = base.frame().size;
  Size smallest = full;
  Selection reduced = base.selection();
  for (const int scale : {2, 4, 8}) {
    if (std::max(full.width, full.height) < smallest_reduced_side * scale)
      break;
    reduced.scale = scale;
    levels.push_back(std::make_unique<Raster>(reduced));
    smallest = full.reduced(scale);
  }
  for (const Selection& stored : with_stored ? stored_reductions(base) : std::vector<Selection>()) {
    if (frame_of(stored).size.width < smallest.width) {
      levels.push_back(make_thumbnail_level(stored, reduced));
      smallest = frame_of(stored).size;
    }
  }
  return levels;
}

} // namespace polyframe::driver
