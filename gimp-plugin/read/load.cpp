#include "read/load.h"

#include <algorithm>

#include "host.h"
#include "layers.h"
#include "orientation.h"
#include "parasites.h"
#include "polyframe/small_picture.h"
#include "read/build_image.h"
#include "read/layer_destination.h"
#include "ui/import_dialog.h"

namespace polyframe::gimp {
namespace {

Opened open_as_called(const Call& call, const std::string& path, std::optional<Format> format) {
  if (call.scripted()) {
    Opened opened = open_with_defaults(file_source(path), format, call.settings.values());
    warn_of_idle_settings(call, opened, path);
    return opened;
  }
  const Input input = Input::of_file(path, format);
  const Settings settings =
      users_settings(call, input, Purpose::open, formatted(_("Open %s"), display_name(path).c_str()));
  return {input.open(settings), settings.open_options()};
}

void begin_history(Image image) {
  gimp_image_undo_enable(image);
  gimp_image_clean_all(image);
}

Image image_of(const SmallPicture& picture) {
  const Size size = picture.size;
  OwnedImage image(gimp_image_new(size.width, size.height, GIMP_RGB));
  const Layer layer = new_layer(image.get(), _("Preview"), size, GIMP_RGB_IMAGE);
  std::mutex connection;
  LayerDestination(layer, {}, connection)
      .put({picture.pixels.data(), size.width * PixelFormat{}.pixel_bytes(), Rect::of(size), {}});
  gimp_image_insert_layer(image.get(), layer, no_layer, 0);
  return image.release();
}

} // namespace

void warn_of_idle_settings(const Call& call, const Opened& opened, const std::string& path) {
  if (const std::optional<std::string> idle = idle_options_warning(opened, call.settings.values()))
    warn(path, {*idle});
}

Settings users_settings(const Call& call, const Input& input, Purpose purpose, const std::string& title) {
  const Choices choices(input, purpose);
  Settings settings = choices.remembered();
  if (call.attended() && choices.any()) {
    require_accepted(run_import_dialog(title, input, choices, settings));
    choices.remember(settings);
  }
  return choices.in_effect(settings);
}

Image load(const Procedure& procedure, const Call& call, const std::string& path, GimpMetadata* tags) {
  if (procedure.declines)
    throw Error(ErrorKind::unsupported,
                _("Polyframe is the raw importer, and opens only CRW and KDC files unasked. Install darktable or "
                  "RawTherapee, and choose it in Preferences > Image Import & Export; or try \"TIFFEP image\" under "
                  "\"Select File Type\""));
  const Image image = build_image(open_as_called(call, path, procedure.format), path, tags, call.attended());
  finish_loading(image, path, tags, call.attended());
  begin_history(image);
  return image;
}

Image untitled_image(const Call& call, const Opened& opened, const std::string& path) {
  const Owned<GimpMetadata> tags(gimp_metadata_new());
  const Image image = build_image(opened, path, tags.get(), call.attended());
  adopt_metadata(image, tags.get(), false);
  begin_history(image);
  if (!call.scripted() && has_display())
    gimp_display_new(image);
  return image;
}

Image reopen_whole(const Call& call) {
  std::string path = Parasites::of_image(call.image).text(source_parasite);
  if (path.empty())
    path = imported_path_of(call.image);
  if (path.empty())
    throw Error(ErrorKind::option, _("this image was not opened from a JPEG or a camera file"));
  if (!call.scripted() && !Choices(Input::of_file(path, std::nullopt), Purpose::open).any())
    throw Error(ErrorKind::option, formatted(_("%s holds only this picture. If that shows two eyes, use Stereo > "
                                               "Split into Eyes"),
                                             display_name(path).c_str()));
  return untitled_image(call, open_as_called(call, path, std::nullopt), path);
}

Thumbnail load_thumbnail(const Procedure& procedure, const std::string& path, int side) {
  const File file = open_with_defaults(file_source(path), procedure.format, split_options("frames=all")).file;
  const Frame& frame = file.frames()[file.representative()];
  side = std::max(side, 1);
  const SmallPicture picture = quick_picture(file, file.representative(), {side, side}, {thread_count()});

  return {image_of(picture), upright_size(frame.size, frame.orientation),
          frame.pixels.channels == 1 ? GIMP_GRAY_IMAGE : GIMP_RGB_IMAGE, static_cast<int>(file.frames().size())};
}

} // namespace polyframe::gimp
