#pragma once

#include <functional>
#include <optional>

#include "read/input.h"
#include "ui/picture_box.h"
#include "ui/worker.h"

namespace polyframe::gimp {

/// Shows what a file gives with a set of options, and under it the size or what is wrong.
class Preview {
public:
  struct Result {
    bool opens = false;
    std::optional<Point> shift; ///< The pixels that a stereo view's eyes are moved by, across and down.
  };

  /// `shown` is called in the dialog's thread after each new picture.
  Preview(Input input, std::function<void(const Result&)> shown);

  [[nodiscard]] GtkWidget* widget() const { return column_; }
  /// Returns at once. A frame that these options leave out gives the first.
  void show(const Settings& settings, std::size_t frame);

private:
  void render(Settings settings, std::size_t frame, Size box, const Control& control);

  Input input_;
  std::function<void(const Result&)> shown_;
  Settings settings_;
  std::size_t frame_ = 0;
  std::optional<std::pair<std::string, File>> last_opened_; ///< By its settings. Only the worker uses it.
  GtkWidget* column_;
  PictureBox picture_;
  GtkWidget* caption_;
  Worker worker_;
};

} // namespace polyframe::gimp
