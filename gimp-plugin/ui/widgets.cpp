#include "ui/widgets.h"

#include <algorithm>
#include <map>

namespace polyframe::gimp {
namespace {

using Handler = std::function<void()>;

void call_handler(Handler* handler) noexcept {
  (*handler)();
}

} // namespace

void on(gpointer object, const char* signal, std::function<void()> handler) {
  const GClosureNotify release = [](gpointer data, GClosure*) { delete static_cast<Handler*>(data); };
  g_signal_connect_data(object, signal, G_CALLBACK(call_handler), new Handler(std::move(handler)), release,
                        G_CONNECT_SWAPPED);
}

GtkWidget* new_row(int spacing) {
  return gtk_box_new(GTK_ORIENTATION_HORIZONTAL, spacing);
}

GtkWidget* new_column(int spacing) {
  return gtk_box_new(GTK_ORIENTATION_VERTICAL, spacing);
}

void pack(GtkWidget* box, GtkWidget* child, bool expand) {
  gtk_box_pack_start(GTK_BOX(box), child, expand, expand, 0);
}

GtkWidget* titled(const char* title, GtkWidget* content) {
  GtkWidget* frame = gimp_frame_new(title);
  gtk_container_add(GTK_CONTAINER(frame), content);
  return frame;
}

GtkWidget* new_note(const std::string& text, int width) {
  GtkWidget* label = gtk_label_new(text.c_str());
  gtk_label_set_line_wrap(GTK_LABEL(label), TRUE);
  gtk_label_set_xalign(GTK_LABEL(label), 0);
  // GTK 2 wraps at the size request; GTK 3 would grow to the whole text without a limit in characters.
  gtk_widget_set_size_request(label, width, -1);
  gtk_label_set_max_width_chars(GTK_LABEL(label), width / 8);
  gimp_label_set_attributes(GTK_LABEL(label), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
  return label;
}

std::string caption_of(std::string_view word) {
  static const std::map<std::string_view, std::string> special{
      {"all", "All frames"},
      {"pictures", "Pictures only"},
      {"frames", "Frames as layers"},
      {"over-under", "Over/under"},
      {"stored", "As stored"},
      {"sensor", "Sensor values"},
      {"auto", "Automatic"},
      {"cross-eyed", "Cross-eyed"},
      {"half-color", "Half-color"},
      {"red-cyan", "Red/cyan"},
      {"green-magenta", "Green/magenta"},
      {"amber-blue", "Amber/blue"},
      {"disparity", "Disparity (stereo)"},
      {"multi-angle", "Multi-angle"},
  };
  if (const auto found = special.find(word); found != special.end())
    return found->second;
  std::string caption(word);
  std::ranges::replace(caption, '-', ' ');
  caption[0] = g_ascii_toupper(caption[0]);
  return caption;
}

Dialog::Dialog(const std::string& title, const char* role, const char* accept_label) {
  init_ui();
  window_.reset(gimp_dialog_new(title.c_str(), role, nullptr, {}, nullptr, nullptr, "_Cancel", GTK_RESPONSE_CANCEL,
                                accept_label, GTK_RESPONSE_OK, nullptr));
  gimp_window_set_transient(GTK_WINDOW(window_.get()));
  content_ = new_column(12);
  gtk_container_set_border_width(GTK_CONTAINER(content_), 12);
  pack(gtk_dialog_get_content_area(GTK_DIALOG(window_.get())), content_, true);
}

void Dialog::allow_accept(bool allowed) const {
  gtk_dialog_set_response_sensitive(GTK_DIALOG(window_.get()), GTK_RESPONSE_OK, allowed);
}

void Dialog::make_cancel_the_default() const {
  gtk_dialog_set_default_response(GTK_DIALOG(window_.get()), GTK_RESPONSE_CANCEL);
}

bool Dialog::run() const {
  gtk_widget_show_all(content_);
  const bool accepted = gimp_dialog_run(GIMP_DIALOG(window_.get())) == GTK_RESPONSE_OK;
  // No main loop runs during the work that follows, so the window would stay on the screen.
  gtk_widget_hide(window_.get());
  gdk_display_flush(gtk_widget_get_display(window_.get()));
  return accepted;
}

} // namespace polyframe::gimp
