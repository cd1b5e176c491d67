#include "read/layer_destination.h"

#include "polyframe/error.h"
#include "text.h"

namespace polyframe::gimp {

LayerDestination::LayerDestination(Layer layer, PixelFormat format, std::mutex& connection)
    : layer_(layer), format_(format), connection_(connection) {
  if (layer_.pixel_bytes() != format.pixel_bytes())
    throw Error(ErrorKind::unsupported, _("GIMP made a layer in another format than was asked for"));
}

void LayerDestination::put(const Band& band) {
  const Size tile = LayerAccess::tile_size();
  for (int y = band.area.y - band.area.y % tile.height; y < band.area.bottom(); y += tile.height)
    for (int x = band.area.x - band.area.x % tile.width; x < band.area.right(); x += tile.width)
      put_in_tile(band, Rect::of(tile, {x, y}).intersected(Rect::of(layer_.size())));
}

void LayerDestination::put_in_tile(const Band& band, const Rect& area) {
  Band part = band;
  part.area = band.area.intersected(area);
  part.data = band.row(part.area.y - band.area.y) + (part.area.x - band.area.x) * band.format.pixel_bytes();

  std::unique_lock lock(tiles_mutex_);
  const auto [entry, is_new] = tiles_.try_emplace({area.x, area.y});
  Tile& tile = entry->second;
  if (is_new)
    tile = {std::make_unique_for_overwrite<std::uint8_t[]>(area.size().area() * format_.pixel_bytes()),
            area.size().area()};
  lock.unlock();

  Canvas canvas = Canvas::packed(tile.pixels.get(), area.width, format_);
  canvas.origin = {area.x, area.y};
  paint(part, canvas);

  lock.lock();
  tile.missing -= part.area.size().area();
  if (tile.missing > 0)
    return;
  const auto full = tiles_.extract(entry);
  lock.unlock();
  const std::lock_guard talking(connection_);
  layer_.write_tile(area, full.mapped().pixels.get());
}

} // namespace polyframe::gimp
