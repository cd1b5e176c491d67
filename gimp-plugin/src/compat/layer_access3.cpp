#include "compat/layer_access.h"

#include "polyframe/error.h"

namespace polyframe::gimp {

struct LayerAccess::Handle {
  Owned<GeglBuffer> buffer;
};

LayerAccess::LayerAccess(Layer layer) : handle_(std::make_shared<Handle>()) {
  gegl_init(nullptr, nullptr);
  handle_->buffer.reset(gimp_drawable_get_buffer(as_drawable(layer)));
  GeglBuffer* buffer = handle_->buffer.get();
  if (buffer == nullptr)
    throw Error(ErrorKind::io, "GIMP gave no access to a layer");
  size_ = {gegl_buffer_get_width(buffer), gegl_buffer_get_height(buffer)};
  pixel_bytes_ = babl_format_get_bytes_per_pixel(gegl_buffer_get_format(buffer));
}

void LayerAccess::write_tile(const Rect& area, const std::uint8_t* pixels) const {
  const GeglRectangle rectangle{area.x, area.y, area.width, area.height};
  gegl_buffer_set(handle_->buffer.get(), &rectangle, 0, nullptr, pixels, GEGL_AUTO_ROWSTRIDE);
  gegl_buffer_flush(handle_->buffer.get());
}

void LayerAccess::read_rows(int first_row, int row_count, std::uint8_t* into) const {
  const GeglRectangle rows{0, first_row, size_.width, row_count};
  gegl_buffer_get(handle_->buffer.get(), &rows, 1, nullptr, into, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
}

} // namespace polyframe::gimp
