#pragma once

#include <functional>
#include <optional>

#include "read/input.h"
#include "ui/widgets.h"
#include "ui/worker.h"

namespace polyframe::gimp {

/// Shows what a file gives with a set of options, and under it the size or what is wrong.
class Preview {
public:
  struct Result {
    bool opens = false;
    std::optional<int> parallax; ///< The pixels that a stereo view is shifted by.
  };

  /// `shown` is called in the dialog's thread after each new picture.
  Preview(Input input, std::function<void(const Result&)> shown);

  [[nodiscard]] GtkWidget* widget() const { return column_; }
  /// Returns at once. A frame that these options leave out gives the first.
  void show(const OpenOptions& options, std::size_t frame);

private:
  void render(const OpenOptions& options, std::size_t frame, const Control& control);

  Input input_;
  std::function<void(const Result&)> shown_;
  GtkWidget* column_;
  GtkWidget* picture_;
  GtkWidget* caption_;
  Worker worker_;
};

} // namespace polyframe::gimp
