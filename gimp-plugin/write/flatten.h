#pragma once

#include "compat/gimp.h"
#include "polyframe/frame.h"

namespace polyframe::gimp {

// These change the image, so they are for an export's own copy of it.

/// Anchors a floating selection, and removes whatever would hinder the steps below.
void prepare_copy(Image copy);

/// A plain layer, with its mode and opacity, in the place of a group or of a layer with effects.
[[nodiscard]] Layer merged(Image copy, Layer layer);

/// Makes a layer or group a plain, opaque layer that looks the same. A picture is also cut to the canvas.
[[nodiscard]] Layer flatten(Image copy, Layer layer, Role role);

void convert_to_8_bits(Image copy);

} // namespace polyframe::gimp
