#pragma once

// GTK 2 and GTK 3 both have nearly everything that the dialogs use; GIMP 2.10 and compat/ fill the gaps.

#include <functional>
#include <string>

#include "compat/gimp.h"
#include "text.h"

namespace polyframe::gimp {

/// For signals whose handlers return nothing. `handler` must not throw.
void on(gpointer object, const char* signal, std::function<void()> handler);

[[nodiscard]] GtkWidget* new_row(int spacing);
[[nodiscard]] GtkWidget* new_column(int spacing);
void pack(GtkWidget* box, GtkWidget* child, bool expand = false);
/// Under a bold heading, as in GIMP's own dialogs.
[[nodiscard]] GtkWidget* titled(const char* title, GtkWidget* content);
/// Text that wraps at `width`. A note is in italics.
[[nodiscard]] GtkWidget* new_paragraph(const std::string& text, int width);
[[nodiscard]] GtkWidget* new_note(const std::string& text, int width);
[[nodiscard]] GtkWidget* beside_icon(const char* icon, GtkIconSize size, GtkWidget* text);
[[nodiscard]] GtkWidget* scrolled(GtkWidget* content, int least_height);

/// Runs an action in the dialog's thread, until this object ends.
class Timer {
public:
  /// The action runs again for as long as it returns true.
  explicit Timer(std::function<bool()> action) : action_(std::move(action)) {}
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  ~Timer() { stop(); }

  /// Begins the wait anew.
  void start(unsigned milliseconds);
  void stop();

private:
  std::function<bool()> action_;
  unsigned source_ = 0;
};

} // namespace polyframe::gimp
