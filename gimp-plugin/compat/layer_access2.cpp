// GIMP 2.10's tile functions are deprecated in favour of GEGL buffers, which only wrap them. Starting GEGL and babl
// takes longer than decoding a stereo pair, so this file does without.

#include "compat/layer_access.h"

#include <cstring>

#include "polyframe/error.h"
#include "text.h"

G_GNUC_BEGIN_IGNORE_DEPRECATIONS

namespace polyframe::gimp {
namespace {

void detach(GimpDrawable* drawable) {
  gimp_drawable_detach(drawable);
}

} // namespace

struct LayerAccess::Handle {
  std::unique_ptr<GimpDrawable, void (*)(GimpDrawable*)> drawable{nullptr, detach};
};

LayerAccess::LayerAccess(Layer layer) : handle_(std::make_shared<Handle>()) {
  handle_->drawable.reset(gimp_drawable_get(layer));
  const GimpDrawable* drawable = handle_->drawable.get();
  if (drawable == nullptr)
    throw Error(ErrorKind::io, _("GIMP gave no access to a layer"));
  size_ = {static_cast<int>(drawable->width), static_cast<int>(drawable->height)};
  pixel_bytes_ = static_cast<int>(drawable->bpp);
}

void LayerAccess::write_tile(const Rect& area, const std::uint8_t* pixels) const {
  GimpTile* tile = gimp_drawable_get_tile2(handle_->drawable.get(), FALSE, area.x, area.y);
  gimp_tile_ref_zero(tile);
  std::memcpy(tile->data, pixels, area.size().area() * pixel_bytes_);
  gimp_tile_unref(tile, TRUE);
}

void LayerAccess::read_rows(int first_row, int row_count, std::uint8_t* into) const {
  GimpDrawable* drawable = handle_->drawable.get();
  // A few rows of tiles, so that reading two layers in turn, row by row, fetches each tile once.
  gimp_tile_cache_ntiles(gulong{4} * drawable->ntile_cols);
  GimpPixelRgn region;
  gimp_pixel_rgn_init(&region, drawable, 0, 0, size_.width, size_.height, FALSE, FALSE);
  gimp_pixel_rgn_get_rect(&region, into, 0, first_row, size_.width, row_count);
}

} // namespace polyframe::gimp

G_GNUC_END_IGNORE_DEPRECATIONS
