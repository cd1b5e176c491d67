#include "ui/export_dialog.h"

#include "frame_record.h"
#include "polyframe/error.h"
#include "ui/form.h"
#include "ui/frame_strip.h"
#include "write/flatten.h"

namespace polyframe::gimp {
namespace {

constexpr int note_width = 400;
constexpr int first_quality = 95;

void add_layer(FrameStrip& strip, std::size_t index, Layer layer) {
  Frame frame;
  try {
    frame = read_record(Parasites::of_layer(describing_layer(layer))).value_or(FrameRecord{}).frame;
  } catch (const Error&) {
    frame = {}; // The export warns of it.
  }
  frame.label = take_string(gimp_item_get_name(as_item(layer)));
  frame.size = bounds_of(layer).size();
  frame.orientation = 1;
  strip.add(frame);
  const Size box = FrameStrip::thumbnail_box;
  const Owned<GdkPixbuf> thumbnail(
      gimp_drawable_get_thumbnail(as_drawable(layer), box.width, box.height, GIMP_PIXBUF_SMALL_CHECKS));
  strip.set_thumbnail(index, thumbnail.get());
}

/// A list whose first entry leaves the option unset.
GtkWidget* add_list(Form& form, const char* label, const std::string& name, const char* unset, Settings& settings) {
  const OptionInfo& option = option_in(write_option_table(), name);
  std::vector<Choice> choices = choices_of(option);
  choices.insert(choices.begin(), {"", unset});
  return form.add_list(label, option, choices, settings.get(name),
                       [name, &settings](const std::string& value) { settings.set(name, value); });
}

} // namespace

bool run_export_dialog(Format format, Image image, Settings& settings) {
  const std::optional<int> last_quality = settings.write_options().quality;
  bool recompress = last_quality.has_value();
  const Dialog dialog("Export Image as " + std::string(format_info(format).name), "polyframe-export", "_Export");

  FrameStrip strip;
  const std::vector<Layer> layers = layers_of(image);
  for (std::size_t i = 0; i < layers.size(); ++i)
    add_layer(strip, i, layers[i]);

  Form form;
  if (format == Format::ssi)
    add_list(form, "_Arrangement:", "arrangement", "As opened, or parallel", settings);
  else
    add_list(form, "_Type:", "type", "As opened, or by the layers", settings);
  std::vector<GtkWidget*> compression_rows;
  const auto set_recompress = [&](bool wanted) {
    recompress = wanted;
    for (GtkWidget* row : compression_rows)
      gtk_widget_set_sensitive(row, wanted);
  };
  form.add_check("_Recompress every frame", recompress, set_recompress);
  GtkAdjustment* quality = new_adjustment(last_quality.value_or(first_quality), 1, 100);
  compression_rows = {form.add_slider("_Quality:", quality),
                      add_list(form, "_Subsampling:", "sampling", "Automatic", settings)};
  set_recompress(recompress);
  pack(form.widget(), new_note("Without recompression, a layer that you have not changed keeps its JPEG data and "
                               "loses no quality.",
                               note_width));

  pack(dialog.content(), titled("Frames, from the top layer down", strip.widget()), true);
  pack(dialog.content(), titled("Options", form.widget()));
  if (!dialog.run())
    return false;
  settings.set("quality", recompress ? std::to_string(value_of(quality)) : "");
  if (!recompress)
    settings.set("sampling", "");
  return true;
}

bool confirm_overwrite(const std::string& consequence) {
  const Dialog dialog("Overwrite the Original?", "polyframe-overwrite", "_Overwrite");
  GtkWidget* row = new_row(12);
  pack(row, gtk_image_new_from_icon_name(GIMP_ICON_DIALOG_WARNING, GTK_ICON_SIZE_DIALOG));
  pack(row, new_note(consequence, note_width), true);
  pack(dialog.content(), row);
  dialog.make_cancel_the_default();
  return dialog.run();
}

} // namespace polyframe::gimp
