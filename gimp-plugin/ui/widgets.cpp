#include "ui/widgets.h"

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

GtkWidget* new_paragraph(const std::string& text, int width) {
  GtkWidget* label = gtk_label_new(text.c_str());
  gtk_label_set_line_wrap(GTK_LABEL(label), TRUE);
  gtk_label_set_xalign(GTK_LABEL(label), 0);
  // GTK 2 wraps at the size request; GTK 3 would grow to the whole text without a limit in characters.
  gtk_widget_set_size_request(label, width, -1);
  gtk_label_set_max_width_chars(GTK_LABEL(label), width / 8);
  return label;
}

GtkWidget* new_note(const std::string& text, int width) {
  GtkWidget* label = new_paragraph(text, width);
  gimp_label_set_attributes(GTK_LABEL(label), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
  return label;
}

GtkWidget* beside_icon(const char* icon, GtkIconSize size, GtkWidget* text) {
  GtkWidget* row = new_row(12);
  pack(row, gtk_image_new_from_icon_name(icon, size));
  pack(row, text, true);
  return row;
}

GtkWidget* scrolled(GtkWidget* content, int least_height) {
  GtkWidget* window = gtk_scrolled_window_new(nullptr, nullptr);
  gtk_scrolled_window_set_policy(GTK_SCROLLED_WINDOW(window), GTK_POLICY_AUTOMATIC, GTK_POLICY_AUTOMATIC);
  gtk_scrolled_window_set_shadow_type(GTK_SCROLLED_WINDOW(window), GTK_SHADOW_IN);
  gtk_widget_set_size_request(window, -1, least_height);
  gtk_container_add(GTK_CONTAINER(window), content);
  return window;
}

void Timer::start(unsigned milliseconds) {
  stop();
  const auto run = [](gpointer data) noexcept -> gboolean {
    auto* timer = static_cast<Timer*>(data);
    if (timer->action_())
      return G_SOURCE_CONTINUE;
    timer->source_ = 0;
    return G_SOURCE_REMOVE;
  };
  source_ = g_timeout_add(milliseconds, run, this);
}

void Timer::stop() {
  if (source_ != 0)
    g_source_remove(std::exchange(source_, 0));
}

} // namespace polyframe::gimp
