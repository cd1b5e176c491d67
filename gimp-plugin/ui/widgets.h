#pragma once

// GTK 2 and GTK 3 both have everything that the dialogs use; GIMP 2.10 fills the few gaps.

#include <functional>
#include <string>
#include <string_view>

#include "compat/gimp.h"

namespace polyframe::gimp {

/// For signals whose handlers return nothing. `handler` must not throw.
void on(gpointer object, const char* signal, std::function<void()> handler);

[[nodiscard]] GtkWidget* new_row(int spacing);
[[nodiscard]] GtkWidget* new_column(int spacing);
void pack(GtkWidget* box, GtkWidget* child, bool expand = false);
/// Under a bold heading, as in GIMP's own dialogs.
[[nodiscard]] GtkWidget* titled(const char* title, GtkWidget* content);
[[nodiscard]] GtkWidget* new_note(const std::string& text, int width);

/// A value of an option, as people write it: "side-by-side" is "Side by side".
[[nodiscard]] std::string caption_of(std::string_view word);

/// A window with Cancel and one other button.
class Dialog {
public:
  Dialog(const std::string& title, const char* role, const char* accept_label);

  [[nodiscard]] GtkWidget* content() const { return content_; }
  void allow_accept(bool allowed) const;
  void make_cancel_the_default() const;
  /// True if the user accepted.
  [[nodiscard]] bool run() const;

private:
  Owned<GtkWidget, gtk_widget_destroy> window_;
  GtkWidget* content_ = nullptr;
};

} // namespace polyframe::gimp
