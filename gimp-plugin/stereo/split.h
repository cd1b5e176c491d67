#pragma once

#include <optional>

#include "write/origins.h"

namespace polyframe::gimp {

/// How two eyes lie in one picture.
struct Packing {
  Layout layout = Layout::parallel;
  bool half = false; ///< Each is squeezed to half its width or height.
};

/// Of a layer that was opened as a side-by-side, cross-eyed or over-under view.
[[nodiscard]] std::optional<Packing> packing_of(Layer layer);
/// Whether the border between the eyes is still in the middle of what the canvas shows of such a layer.
[[nodiscard]] bool is_divided_evenly(Image image, Layer layer);

/// Replaces a top-level layer by one for each eye, and fits the canvas to them.
void split_into_eyes(Image image, Layer layer, Packing packing, Origins& origins);

} // namespace polyframe::gimp
