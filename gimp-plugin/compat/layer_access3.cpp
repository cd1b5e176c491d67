#include "compat/layer_access.h"

#include "polyframe/error.h"
#include "text.h"

namespace polyframe::gimp {
namespace {

/// GEGL sends a tile to GIMP when its cache is full, and by default that holds whole frames. This much holds a row
/// of tiles of two layers of the greatest width that JPEG has.
constexpr guint64 tile_cache_bytes = 64 << 20;

} // namespace

struct LayerAccess::Handle {
  Owned<GeglBuffer> buffer;
};

LayerAccess::LayerAccess(Layer layer) : handle_(std::make_shared<Handle>()) {
  gegl_init(nullptr, nullptr);
  g_object_set(gegl_config(), "tile-cache-size", tile_cache_bytes, nullptr);
  handle_->buffer.reset(gimp_drawable_get_buffer(as_drawable(layer)));
  GeglBuffer* buffer = handle_->buffer.get();
  if (buffer == nullptr)
    throw Error(ErrorKind::io, _("GIMP gave no access to a layer"));
  size_ = {gegl_buffer_get_width(buffer), gegl_buffer_get_height(buffer)};
  pixel_bytes_ = babl_format_get_bytes_per_pixel(gegl_buffer_get_format(buffer));
}

void LayerAccess::write_tile(const Rect& area, const std::uint8_t* pixels) const {
  const GeglRectangle tile{area.x, area.y, area.width, area.height};
  gegl_buffer_set(handle_->buffer.get(), &tile, 0, nullptr, pixels, GEGL_AUTO_ROWSTRIDE);
}

void LayerAccess::read_rows(int first_row, int row_count, std::uint8_t* into) const {
  const GeglRectangle rows{0, first_row, size_.width, row_count};
  gegl_buffer_get(handle_->buffer.get(), &rows, 1, nullptr, into, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
}

} // namespace polyframe::gimp
