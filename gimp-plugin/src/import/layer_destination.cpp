#include "import/layer_destination.h"

namespace polyframe::gimp {

LayerDestination::LayerDestination(Layer layer, Size size, PixelFormat format, std::mutex& connection)
    : buffer_(gimp_drawable_get_buffer(as_drawable(layer))), size_(size), format_(format), connection_(connection) {
  g_object_get(buffer_.get(), "tile-width", &tile_size_.width, "tile-height", &tile_size_.height, nullptr);
}

void LayerDestination::put(const Band& band) {
  for (int y = band.area.y - band.area.y % tile_size_.height; y < band.area.bottom(); y += tile_size_.height)
    for (int x = band.area.x - band.area.x % tile_size_.width; x < band.area.right(); x += tile_size_.width)
      put_in_tile(band, Rect::of(tile_size_, {x, y}).intersected(Rect::of(size_)));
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
  send(area, full.mapped().pixels.get());
}

void LayerDestination::send(const Rect& area, const std::uint8_t* pixels) {
  const GeglRectangle rectangle{area.x, area.y, area.width, area.height};
  const std::lock_guard lock(connection_);
  gegl_buffer_set(buffer_.get(), &rectangle, 0, nullptr, pixels, GEGL_AUTO_ROWSTRIDE);
  gegl_buffer_flush(buffer_.get());
}

} // namespace polyframe::gimp
