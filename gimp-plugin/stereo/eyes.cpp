#include "stereo/eyes.h"

#include "layers.h"
#include "polyframe/error.h"
#include "stack.h"
#include "text.h"

namespace polyframe::gimp {

std::vector<Layer> eyes_of(Image image) {
  std::vector<Layer> pictures = Stack(image).pictures;
  if (pictures.size() < 2)
    throw Error(ErrorKind::option,
                _("this needs a layer for each eye. Add the other photo with File > Open as Layers, or use "
                  "Stereo > Split into Eyes for a side-by-side picture"));
  return pictures;
}

void swap_eyes(Image image) {
  const std::vector<Layer> eyes = eyes_of(image);
  for (std::size_t i = 0; i < eyes.size() / 2; ++i) {
    const std::array pair{as_item(eyes[i]), as_item(eyes[eyes.size() - 1 - i])};
    const std::array places{gimp_image_get_item_position(image, pair[0]), gimp_image_get_item_position(image, pair[1])};
    require(gimp_image_reorder_item(image, pair[0], as_item(no_layer), places[1]) &&
                gimp_image_reorder_item(image, pair[1], as_item(no_layer), places[0]),
            eyes[i]);
  }
}

Rect seen_by_all(Image image) {
  Rect seen = Rect::of(size_of_image(image));
  for (const Layer picture : Stack(image).pictures)
    seen = seen.intersected(bounds_of(picture));
  if (seen.empty())
    throw Error(ErrorKind::option, _("the pictures have no part of the canvas in common"));
  return seen;
}

} // namespace polyframe::gimp
