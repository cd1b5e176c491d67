#include "write/flatten.h"

#include "frame_record.h"
#include "polyframe/error.h"

namespace polyframe::gimp {
namespace {

void unlock(Layer layer) {
  gimp_item_set_lock_content(as_item(layer), FALSE);
  gimp_item_set_lock_position(as_item(layer), FALSE);
  if (gimp_item_is_group(as_item(layer)))
    for (const Layer child : children_of(layer))
      unlock(child);
}

/// Without this an edit that GIMP failed to apply would be missing from the file in silence.
void require(bool done, Layer layer) {
  if (!done)
    throw Error(ErrorKind::unsupported,
                "GIMP could not flatten the layer \"" + take_string(gimp_item_get_name(as_item(layer))) + "\"");
}

void cut_to_canvas(Image copy, Layer layer) {
  const Rect canvas = Rect::of(size_of_image(copy));
  const Rect bounds = bounds_of(layer);
  // A view that was shifted against the other keeps the canvas's size. Tiles and smaller pictures keep their own.
  const bool large = bounds.width >= canvas.width && bounds.height >= canvas.height;
  const Rect kept = large ? canvas : bounds.intersected(canvas);
  if (bounds.intersected(canvas).empty())
    throw Error(ErrorKind::option,
                "the layer \"" + take_string(gimp_item_get_name(as_item(layer))) + "\" lies outside the canvas");
  if (kept != bounds)
    require(gimp_layer_resize(layer, kept.width, kept.height, bounds.x - kept.x, bounds.y - kept.y), layer);
}

} // namespace

void prepare_copy(Image copy) {
  gimp_image_undo_disable(copy);
  for (const Layer layer : layers_of(copy))
    unlock(layer);
  if (const Layer floating = gimp_image_get_floating_sel(copy); floating != no_layer)
    require(gimp_floating_sel_anchor(floating), floating);
  gimp_selection_none(copy);
  if (base_type_of(copy) == GIMP_INDEXED)
    gimp_image_convert_rgb(copy);
}

Layer flatten(Image copy, Layer layer, Role role) {
  if (gimp_item_is_group(as_item(layer))) {
    const Layer merged = merge_group(copy, layer);
    require(merged != no_layer, layer);
    layer = merged;
  }
  merge_effects(layer);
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
    throw Error(ErrorKind::unsupported, "GIMP could not convert the image to 8 bits");
}

Layer describing_layer(Layer layer) {
  if (!gimp_item_is_group(as_item(layer)) || has_record(Parasites::of_layer(layer)))
    return layer;
  const std::vector<Layer> children = children_of(layer);
  for (auto child = children.rbegin(); child != children.rend(); ++child)
    if (const Layer found = describing_layer(*child); has_record(Parasites::of_layer(found)))
      return found;
  return layer;
}

} // namespace polyframe::gimp
