#pragma once

#include <string>

#include "ui/widgets.h"

namespace polyframe::gimp {

/// A window with Help, Cancel and one other button. Make it before any widget, because it starts GTK.
class Dialog {
public:
  /// `help` is shown by the plug-in itself, since GIMP's manual has no page on it.
  Dialog(const std::string& title, const char* role, const char* accept_label, std::string help);
  Dialog(const Dialog&) = delete;
  Dialog& operator=(const Dialog&) = delete;

  [[nodiscard]] GtkWidget* content() const { return content_; }
  void allow_accept(bool allowed) const;
  void make_cancel_the_default() const;
  /// True if the user accepted.
  [[nodiscard]] bool run() const;

private:
  static void show_help(const gchar* id, gpointer window);

  std::string help_;
  Owned<GtkWidget, gtk_widget_destroy> window_;
  GtkWidget* content_ = nullptr;
};

} // namespace polyframe::gimp
