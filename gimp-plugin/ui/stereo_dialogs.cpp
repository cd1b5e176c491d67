#include "ui/stereo_dialogs.h"

#include "layers.h"
#include "polyframe/error.h"
#include "stereo/adjust.h"
#include "ui/dialog.h"
#include "ui/form.h"
#include "ui/picture_box.h"

namespace polyframe::gimp {
namespace {

std::vector<SharedPixbuf> adjusted_picture(Image small, const Settings& settings) {
  try {
    const OwnedImage trial(scratch_copy(small));
    adjust_pictures(trial.get(), settings);
    const Size size = size_of_image(trial.get());
    const Layer flat = gimp_image_flatten(trial.get());
    if (Owned<GdkPixbuf> picture{
            gimp_drawable_get_thumbnail(as_drawable(flat), size.width, size.height, GIMP_PIXBUF_SMALL_CHECKS)})
      return {std::move(picture)};
  } catch (const Error&) {
    return {}; // The real image meets the same error, and that is reported.
  }
  return {};
}

} // namespace

bool run_adjust_dialog(Image small, Settings& settings) {
  const Dialog dialog(
      _("Brighten or Straighten Both Eyes"), "polyframe-adjust", _("_OK"),
      _("GIMP's own tools change one layer, and a pair whose eyes differ is hard to look at. This gives both eyes the "
        "same change, in one step that you can undo. With a selection, tones and colors change only inside it.\n\n"
        "Straightening turns both eyes about the same point and crops away the empty corners. Keep it to a few "
        "degrees: it also turns the direction in which the eyes differ.\n\n"
        "For any other filter, run it on one eye, select the other and use Filters > Repeat."));
  PictureBox picture;
  Timer redraw([&] {
    picture.show_grid(settings.number("angle") != 0);
    picture.show(adjusted_picture(small, settings));
    return false;
  });
  constexpr unsigned rest_ms = 60;
  Form form(settings, [&](const std::string& /*name*/) { redraw.start(rest_ms); });
  constexpr Range percent{-100, 100};
  form.add_slider({"brightness", _("_Brightness:"), _("Changes the middle tones, and keeps black and white")}, percent);
  form.add_slider({"contrast", _("Co_ntrast:"), _("Moves light and dark apart")}, percent);
  form.add_slider({"saturation", _("_Saturation:"), _("Makes colors stronger or paler")}, percent);
  form.add_slider({"warmth", _("_Warmth:"), _("From blue to amber")}, percent);
  form.add_slider({"tint", _("_Tint:"), _("From green to magenta")}, percent);
  form.add_slider({"angle", _("St_raighten:"), _("Degrees, clockwise")}, {-largest_angle, largest_angle, 1});

  GtkWidget* row = new_row(12);
  pack(row, titled(_("Preview"), picture.widget()), true);
  pack(row, titled(_("Both eyes"), form.widget()));
  pack(dialog.content(), row, true);
  redraw.start(0);
  return dialog.run();
}

bool run_split_dialog(Settings& settings) {
  const Dialog dialog(_("Split into Eyes"), "polyframe-split", _("_Split"),
                      _("Cuts a picture that shows both eyes into a layer for each, with the left eye on top. JPS "
                        "files usually have the left eye on the right. If near and far look exchanged afterwards, "
                        "use Stereo > Swap Eyes."));
  Form form(settings, [](const std::string& /*name*/) {});
  std::vector<Choice> layouts = choices_of("layout");
  std::erase_if(layouts, [](const Choice& layout) { return layout.value == "stored"; });
  form.add_list({"layout", _("_Layout:"), _("Where the eyes lie in the picture")}, layouts);
  form.add_check({"half", _("The eyes are squee_zed, as for a 3D television"),
                  _("Stretch each eye to the size of the whole picture")});
  pack(dialog.content(), form.widget());
  return dialog.run();
}

} // namespace polyframe::gimp
