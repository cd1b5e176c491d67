#pragma once

#include "compat/gimp.h"
#include "polyframe/options.h"

namespace polyframe::gimp {

/// Shows the two upper pictures as a colour anaglyph, by groups and layer modes that change no pixel of theirs.
/// The eyes are moved against each other by `parallax`, as a viewer would move them. Call `show_frames` first.
void show_anaglyph(Image image, Glasses glasses, int parallax);

/// Takes away what `show_anaglyph` added. Returns the glasses that it was for, if it was there.
std::optional<Glasses> show_frames(Image image);

/// How far each eye moves so that what lies `parallax` pixels further right in the left one is at one place in both.
[[nodiscard]] std::array<Point, 2> convergence(Image image, int parallax);

} // namespace polyframe::gimp
