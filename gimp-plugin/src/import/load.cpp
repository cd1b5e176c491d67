#include "import/load.h"

#include <algorithm>

#include "host.h"
#include "import/build_image.h"
#include "import/choices.h"
#include "orientation.h"
#include "small_picture.h"
#include "ui/import_dialog.h"

namespace polyframe::gimp {
namespace {

Settings users_settings(const Input& input, bool may_ask) {
  const Choices choices(input);
  Settings settings = choices.remembered();
  if (may_ask && choices.any()) {
    if (!run_import_dialog(input, choices, settings))
      throw Error(ErrorKind::cancelled, "cancelled");
    choices.remember(settings);
  }
  return choices.in_effect(settings);
}

} // namespace

Image load(const Procedure& procedure, GimpRunMode mode, const std::string& path, const std::string& settings,
           GimpMetadata* tags) {
  const Input input(path, procedure.format);
  const bool interactive = mode == GIMP_RUN_INTERACTIVE && has_display();
  const Settings chosen = mode == GIMP_RUN_NONINTERACTIVE ? Settings(settings) : users_settings(input, interactive);
  return build_image(input.open(chosen.open_options()), path, tags, interactive);
}

Thumbnail load_thumbnail(const Procedure& procedure, const std::string& path, int side) {
  const File file = Input(path, procedure.format).open();
  const Frame& frame = file.frames()[file.representative()];
  side = std::max(side, 1);
  const Pixbuf picture = quick_picture(file, file.representative(), {side, side}, {thread_count()});

  const Image image =
      gimp_image_new(gdk_pixbuf_get_width(picture.get()), gdk_pixbuf_get_height(picture.get()), GIMP_RGB);
  const Layer layer =
      gimp_layer_new_from_pixbuf(image, frame.label.c_str(), picture.get(), 100, GIMP_LAYER_MODE_NORMAL, 0, 0);
  gimp_image_insert_layer(image, layer, no_layer, 0);
  return {image, upright_size(frame.size, frame.orientation),
          frame.pixels.channels == 1 ? GIMP_GRAY_IMAGE : GIMP_RGB_IMAGE, static_cast<int>(file.frames().size())};
}

} // namespace polyframe::gimp
