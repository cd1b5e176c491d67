#pragma once

#include <memory>
#include <vector>

#include "polyframe/small_picture.h"
#include "ui/widgets.h"

namespace polyframe::gimp {

using SharedPixbuf = std::shared_ptr<GdkPixbuf>;

/// For any thread.
[[nodiscard]] Owned<GdkPixbuf> pixbuf_of(const SmallPicture& picture);

/// Shows a picture as large as the window lets it.
class PictureBox {
public:
  static constexpr Size least_size{480, 320};

  /// `resized` is for making a sharper picture.
  explicit PictureBox(const std::function<void()>& resized = nullptr);

  [[nodiscard]] GtkWidget* widget() const { return border_; }
  [[nodiscard]] Size size() const { return size_; }
  /// Several pictures take turns.
  void show(std::vector<SharedPixbuf> pictures, int milliseconds = 0);
  /// Lines to judge by what is level.
  void show_grid(bool shown) { grid_ = shown; }

private:
  void paint(cairo_t* context) const;

  GtkWidget* area_;
  GtkWidget* border_;
  Size size_ = least_size;
  std::vector<SharedPixbuf> pictures_;
  std::size_t turn_ = 0;
  bool grid_ = false;
  Painter painter_;
  Timer animation_;
};

} // namespace polyframe::gimp
