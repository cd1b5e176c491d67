#include "write/flatten.h"

#include <algorithm>

#include "layers.h"
#include "polyframe/error.h"
#include "text.h"

namespace polyframe::gimp {
namespace {

void unlock(Layer layer) {
  gimp_item_set_lock_content(as_item(layer), FALSE);
  gimp_item_set_lock_position(as_item(layer), FALSE);
  set_linked(layer, false);
}

void cut_to_canvas(Image copy, Layer layer) {
  const Rect canvas = Rect::of(size_of_image(copy));
  const Rect bounds = bounds_of(layer);
  // A view that was shifted against the other keeps the canvas's size. Tiles and smaller pictures keep their own.
  const bool large = bounds.width >= canvas.width && bounds.height >= canvas.height;
  const Rect kept = large ? canvas : bounds.intersected(canvas);
  if (bounds.intersected(canvas).empty())
    throw Error(ErrorKind::option, formatted(_("the layer \"%s\" lies outside the canvas"), name_of(layer).c_str()));
  cut_to(layer, kept);
}

} // namespace

void prepare_copy(Image copy) {
  for (const Layer layer : layers_of(copy))
    std::ranges::for_each(with_descendants(layer), unlock);
  if (const Layer floating = gimp_image_get_floating_sel(copy); floating != no_layer)
    require(gimp_floating_sel_anchor(floating), floating);
  gimp_selection_none(copy);
  if (base_type_of(copy) == GIMP_INDEXED)
    gimp_image_convert_rgb(copy);
}

Layer merged(Image copy, Layer layer) {
  if (is_group(layer)) {
    const Layer plain = merge_group(copy, layer);
    require(plain != no_layer, layer);
    layer = plain;
  }
  merge_effects(layer);
  return layer;
}

Layer flatten(Image copy, Layer layer, Role role) {
  layer = merged(copy, layer);
  if (has_mask(layer)) {
    const GimpMaskApplyMode mode = gimp_layer_get_apply_mask(layer) ? GIMP_MASK_APPLY : GIMP_MASK_DISCARD;
    require(gimp_layer_add_alpha(layer) && gimp_layer_remove_mask(layer, mode), layer);
  }
  if (role == Role::picture)
    cut_to_canvas(copy, layer);
  if (gimp_drawable_has_alpha(as_drawable(layer)))
    require(gimp_layer_flatten(layer), layer);
  return layer;
}

void convert_to_8_bits(Image copy) {
  if (gimp_image_get_precision(copy) != precision_8 && !gimp_image_convert_precision(copy, precision_8))
    throw Error(ErrorKind::unsupported, _("GIMP could not convert the image to 8 bits"));
}

} // namespace polyframe::gimp
