#include "read/load.h"

#include <algorithm>

#include "host.h"
#include "orientation.h"
#include "read/build_image.h"
#include "read/choices.h"
#include "read/layer_destination.h"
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

Image image_of(GdkPixbuf* picture) {
  const Size size{gdk_pixbuf_get_width(picture), gdk_pixbuf_get_height(picture)};
  OwnedImage image(gimp_image_new(size.width, size.height, GIMP_RGB));
  const Layer layer =
      gimp_layer_new(image.get(), "Preview", size.width, size.height, GIMP_RGB_IMAGE, 100, GIMP_LAYER_MODE_NORMAL);
  std::mutex connection;
  LayerDestination(layer, {}, connection)
      .put({gdk_pixbuf_read_pixels(picture), gdk_pixbuf_get_rowstride(picture), Rect::of(size), {}});
  gimp_image_insert_layer(image.get(), layer, no_layer, 0);
  return image.release();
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

  return {image_of(picture.get()), upright_size(frame.size, frame.orientation),
          frame.pixels.channels == 1 ? GIMP_GRAY_IMAGE : GIMP_RGB_IMAGE, static_cast<int>(file.frames().size())};
}

} // namespace polyframe::gimp
