#include "views/stereo/source_rows.h"

#include <utility>

namespace polyframe {

SourceRows::Window SourceRows::read(const Rect& area, int scale, const Job& job) const {
  Window last = [&] {
    const std::lock_guard lock(mutex_);
    return std::exchange(kept_, {});
  }();
  const Rect known = last.area.intersected(area);
  const bool continues = last.scale == scale && !known.empty() && known.width == area.width && known.y == area.y;
  if (continues && known == area)
    return last;
  Window window{area, scale, std::make_unique<PixelBuffer>(area.size(), raster_->format())};
  const int done = continues ? known.height : 0;
  if (continues)
    window.pixels->put(last.pixels->band(known.moved(-last.area.x, -last.area.y), {}));
  last = {};
  MovedDestination rest(*window.pixels, {0, done});
  raster_->decode({area.x, area.y + done, area.width, area.height - done}, scale, rest, job);
  return window;
}

void SourceRows::keep(Window window) const {
  const std::lock_guard lock(mutex_);
  kept_ = std::move(window);
}

} // namespace polyframe
