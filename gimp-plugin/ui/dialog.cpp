#include "ui/dialog.h"

namespace polyframe::gimp {
namespace {

constexpr const char* help_key = "polyframe-help";

GtkWidget* new_content(GtkWidget* window) {
  GtkWidget* content = new_column(12);
  gtk_container_set_border_width(GTK_CONTAINER(content), 12);
  pack(gtk_dialog_get_content_area(GTK_DIALOG(window)), content, true);
  return content;
}

} // namespace

Dialog::Dialog(const std::string& title, const char* role, const char* accept_label, std::string help)
    : help_(std::move(help)) {
  init_ui();
  window_.reset(gimp_dialog_new(title.c_str(), role, nullptr, {}, show_help, role, _("_Cancel"), GTK_RESPONSE_CANCEL,
                                accept_label, GTK_RESPONSE_OK, nullptr));
  g_object_set_data(G_OBJECT(window_.get()), help_key, help_.data());
  gimp_window_set_transient(GTK_WINDOW(window_.get()));
  content_ = new_content(window_.get());
}

void Dialog::show_help(const gchar* /*id*/, gpointer window) {
  GtkWidget* page = gimp_dialog_new(_("Polyframe Help"), help_key, GTK_WIDGET(window), GTK_DIALOG_DESTROY_WITH_PARENT,
                                    nullptr, nullptr, _("_Close"), GTK_RESPONSE_CLOSE, nullptr);
  pack(new_content(page), new_paragraph(static_cast<const char*>(g_object_get_data(G_OBJECT(window), help_key)), 520));
  g_signal_connect(page, "response", G_CALLBACK(gtk_widget_destroy), nullptr);
  gtk_widget_show_all(page);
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
