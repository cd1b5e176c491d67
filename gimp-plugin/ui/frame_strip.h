#pragma once

#include <optional>
#include <string>

#include "polyframe/frame.h"
#include "ui/widgets.h"

namespace polyframe::gimp {

/// Frames as thumbnails with labels.
class FrameStrip {
public:
  static constexpr Size thumbnail_box{96, 72};

  FrameStrip();

  [[nodiscard]] GtkWidget* widget() const { return scroller_; }
  /// Shows the frame's label and size, and its properties as a tooltip.
  void add(const Frame& frame);
  void set_thumbnail(std::size_t index, GdkPixbuf* thumbnail);
  /// Greys out a frame that will not be used.
  void set_used(std::size_t index, bool used);
  /// Lets the user pick a frame.
  void on_pick(const std::function<void(std::size_t)>& picked);

private:
  [[nodiscard]] GtkTreeIter row(std::size_t index) const;

  Owned<GtkListStore> store_;
  GtkWidget* icons_;
  GtkWidget* scroller_;
};

} // namespace polyframe::gimp
