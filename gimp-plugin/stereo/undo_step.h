#pragma once

#include "compat/gimp.h"

namespace polyframe::gimp {

/// Makes all that happens to an image during its life one step of the history, and keeps the active layer.
class UndoStep {
public:
  /// Throws if a lock or a floating selection would stop the work half way.
  explicit UndoStep(Image image);
  UndoStep(const UndoStep&) = delete;
  UndoStep& operator=(const UndoStep&) = delete;
  ~UndoStep();

private:
  Image image_;
  Layer active_;
};

/// For commands that change pixels: throws if those of a picture are locked.
void require_unlocked_pixels(Image image);

} // namespace polyframe::gimp
