#include "compat/layer_access.h"

extern "C" { // Some of its functions are declared without C linkage.
#include <gegl-buffer-backend.h>
}

#include <cstring>

#include "polyframe/error.h"

namespace polyframe::gimp {

struct LayerAccess::Handle {
  Owned<GeglBuffer> buffer;
  Owned<GeglTileBackend> backend;
};

LayerAccess::LayerAccess(Layer layer) : handle_(std::make_shared<Handle>()) {
  gegl_init(nullptr, nullptr);
  handle_->buffer.reset(gimp_drawable_get_buffer(as_drawable(layer)));
  GeglBuffer* buffer = handle_->buffer.get();
  if (buffer == nullptr)
    throw Error(ErrorKind::io, "GIMP gave no access to a layer");
  GeglTileBackend* backend = nullptr;
  g_object_get(buffer, "backend", &backend, nullptr);
  handle_->backend.reset(backend);
  size_ = {gegl_buffer_get_width(buffer), gegl_buffer_get_height(buffer)};
  pixel_bytes_ = babl_format_get_bytes_per_pixel(gegl_buffer_get_format(buffer));
}

/// Straight to the backend: the buffer would keep a copy of every tile, and fetch those at the edges first.
void LayerAccess::write_tile(const Rect& area, const std::uint8_t* pixels) const {
  const Size full = tile_size();
  const Owned<GeglTile, gegl_tile_unref> tile(gegl_tile_new(static_cast<gint>(full.area() * pixel_bytes_)));
  guchar* into = gegl_tile_get_data(tile.get());
  const int row_bytes = area.width * pixel_bytes_;
  for (int y = 0; y < area.height; ++y)
    std::memcpy(into + y * full.width * pixel_bytes_, pixels + y * row_bytes, row_bytes);
  gegl_tile_source_set_tile(GEGL_TILE_SOURCE(handle_->backend.get()), area.x / full.width, area.y / full.height, 0,
                            tile.get());
}

void LayerAccess::read_rows(int first_row, int row_count, std::uint8_t* into) const {
  const GeglRectangle rows{0, first_row, size_.width, row_count};
  gegl_buffer_get(handle_->buffer.get(), &rows, 1, nullptr, into, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
}

} // namespace polyframe::gimp
