#pragma once

#include "compat/gimp.h"
#include "settings.h"

namespace polyframe::gimp {

/// One change for every picture. All but the angle go from -100 to 100.
struct Adjustment {
  static constexpr double largest_angle = 15;

  double brightness = 0;
  double contrast = 0;
  double saturation = 0;
  double warmth = 0;
  double tint = 0;
  double angle = 0; ///< Degrees, clockwise.

  explicit Adjustment(const Settings& settings);
};

/// Tones and colours change inside the selection. A turn is about one point of the canvas for all pictures, and the
/// image is then cropped so that no corner is empty.
void adjust_pictures(Image image, const Adjustment& adjustment);

} // namespace polyframe::gimp
