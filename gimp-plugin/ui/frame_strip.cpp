#include "ui/frame_strip.h"

#include "orientation.h"
#include "ui/captions.h"

namespace polyframe::gimp {
namespace {

enum Column { thumbnail_column, label_column, tooltip_column, used_column, column_count };

std::string shortened(const std::string& text, glong most_characters) {
  if (g_utf8_strlen(text.c_str(), -1) <= most_characters)
    return text;
  return take_string(g_utf8_substring(text.c_str(), 0, most_characters - 1)) + "…";
}

/// Tooltips are markup, and values come from the file.
std::string tooltip_of(const Frame& frame) {
  constexpr std::size_t most_lines = 30;
  std::string text = caption_of(frame.role);
  for (const Property& property : std::span(frame.properties).first(std::min(most_lines, frame.properties.size())))
    text += "\n" + property.name + ": " + shortened(property.value, 60);
  return take_string(g_markup_escape_text(text.c_str(), -1));
}

} // namespace

FrameStrip::FrameStrip()
    : store_(gtk_list_store_new(column_count, GDK_TYPE_PIXBUF, G_TYPE_STRING, G_TYPE_STRING, G_TYPE_BOOLEAN)),
      icons_(gtk_icon_view_new_with_model(GTK_TREE_MODEL(store_.get()))),
      scroller_(scrolled(icons_, thumbnail_box.height + 76)) {
  GtkCellLayout* layout = GTK_CELL_LAYOUT(icons_);
  GtkCellRenderer* picture = gtk_cell_renderer_pixbuf_new();
  gtk_cell_renderer_set_fixed_size(picture, thumbnail_box.width + 8, thumbnail_box.height);
  gtk_cell_layout_pack_start(layout, picture, FALSE);
  gtk_cell_layout_set_attributes(layout, picture, "pixbuf", thumbnail_column, "sensitive", used_column, nullptr);
  GtkCellRenderer* text = gtk_cell_renderer_text_new();
  g_object_set(text, "alignment", PANGO_ALIGN_CENTER, "xalign", 0.5, "yalign", 0.0, nullptr);
  gtk_cell_layout_pack_start(layout, text, FALSE);
  gtk_cell_layout_set_attributes(layout, text, "text", label_column, "sensitive", used_column, nullptr);
  gtk_icon_view_set_tooltip_column(GTK_ICON_VIEW(icons_), tooltip_column);
}

void FrameStrip::add(const Frame& frame) {
  const Size size = upright_size(frame.size, frame.orientation);
  const std::string label = shortened(frame.label, 16) + "\n" + size_text(size);
  gtk_list_store_insert_with_values(store_.get(), nullptr, G_MAXINT, label_column, label.c_str(), tooltip_column,
                                    tooltip_of(frame).c_str(), used_column, TRUE, -1);
}

GtkTreeIter FrameStrip::row(std::size_t index) const {
  GtkTreeIter found{};
  gtk_tree_model_iter_nth_child(GTK_TREE_MODEL(store_.get()), &found, nullptr, static_cast<gint>(index));
  return found;
}

void FrameStrip::set_thumbnail(std::size_t index, GdkPixbuf* thumbnail) {
  GtkTreeIter at = row(index);
  gtk_list_store_set(store_.get(), &at, thumbnail_column, thumbnail, -1);
}

void FrameStrip::set_used(std::size_t index, bool used) {
  GtkTreeIter at = row(index);
  gboolean before = FALSE;
  gtk_tree_model_get(GTK_TREE_MODEL(store_.get()), &at, used_column, &before, -1);
  if ((before != FALSE) != used) // Each change lays out all frames again.
    gtk_list_store_set(store_.get(), &at, used_column, static_cast<gboolean>(used), -1);
}

void FrameStrip::on_pick(const std::function<void(std::size_t)>& picked) {
  GtkIconView* view = GTK_ICON_VIEW(icons_);
  gtk_icon_view_set_selection_mode(view, GTK_SELECTION_BROWSE);
  on(view, "selection-changed", [=] {
    GList* paths = gtk_icon_view_get_selected_items(view);
    if (paths == nullptr)
      return;
    const Owned<GtkTreePath, gtk_tree_path_free> path(static_cast<GtkTreePath*>(paths->data));
    g_list_free(paths);
    picked(static_cast<std::size_t>(gtk_tree_path_get_indices(path.get())[0]));
  });
}

} // namespace polyframe::gimp
