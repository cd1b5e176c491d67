#include "stereo/undo_step.h"

#include <algorithm>

#include "layers.h"
#include "polyframe/error.h"
#include "stack.h"
#include "text.h"

namespace polyframe::gimp {

UndoStep::UndoStep(Image image) : image_(image), active_(selected_layer(image)) {
  if (gimp_image_get_floating_sel(image) != no_layer)
    throw Error(ErrorKind::option, _("anchor the floating selection first"));
  gimp_image_undo_group_start(image);
}

UndoStep::~UndoStep() {
  const std::vector<Layer> layers = layers_of(image_);
  const auto holds_active = [&](Layer layer) { return std::ranges::count(with_descendants(layer), active_) > 0; };
  if (std::ranges::any_of(layers, holds_active))
    select_layer(image_, active_);
  else if (const std::vector<Layer> pictures = Stack(image_).pictures; !pictures.empty())
    select_layer(image_, pictures.front());
  gimp_image_undo_group_end(image_);
  gimp_displays_flush();
}

void require_unlocked_pixels(Image image) {
  for (const Layer picture : Stack(image).pictures)
    for (const Layer part : with_descendants(picture))
      if (gimp_item_get_lock_content(as_item(part)) || gimp_item_get_lock_position(as_item(part)))
        throw Error(ErrorKind::option, formatted(_("unlock the layer \"%s\" first"), name_of(part).c_str()));
}

} // namespace polyframe::gimp
