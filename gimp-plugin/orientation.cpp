#include "orientation.h"

#include <array>

namespace polyframe::gimp {
namespace {

/// What makes stored pixels upright: clockwise quarter turns, then a mirror.
struct Steps {
  int quarters;
  bool mirror;
};
constexpr std::array<Steps, 8> to_upright{
    {{0, false}, {0, true}, {2, false}, {2, true}, {1, true}, {1, false}, {3, true}, {3, false}}};

void turn(Layer layer, int quarters) {
  constexpr std::array turns{quarter_turn, half_turn, three_quarter_turn};
  if (quarters % 4 != 0)
    gimp_item_transform_rotate_simple(as_item(layer), turns.at(quarters % 4 - 1), TRUE, 0, 0);
}

} // namespace

int pending_orientation(Image image) {
  const Owned<GimpMetadata> metadata(gimp_image_get_metadata(image));
  const int orientation = metadata ? gexiv2_metadata_try_get_orientation(GEXIV2_METADATA(metadata.get()), nullptr) : 1;
  return orientation >= 1 && orientation <= 8 ? orientation : 1;
}

void reorient(Layer layer, int from, int to) {
  if (from == to)
    return;
  const Rect before = bounds_of(layer);
  const Steps forward = to_upright.at(from - 1);
  const Steps backward = to_upright.at(to - 1);
  // The context is this process's own copy of the user's, whose transforms may be set to clip.
  gimp_context_set_transform_resize(GIMP_TRANSFORM_RESIZE_ADJUST);
  turn(layer, forward.quarters);
  if (forward.mirror != backward.mirror)
    gimp_item_transform_flip_simple(as_item(layer), GIMP_ORIENTATION_HORIZONTAL, TRUE, 0);
  turn(layer, 4 - backward.quarters);
  gimp_layer_set_offsets(layer, before.x, before.y);
}

} // namespace polyframe::gimp
