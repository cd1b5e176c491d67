#pragma once

#include "compat/gimp.h"
#include "settings.h"

namespace polyframe::gimp {

constexpr double largest_angle = 15;

constexpr OptionInfo strength_option(std::string_view name) {
  return {name, "", {}, "a number from -100 to 100", "0", OptionType::real, -100, 100};
}

inline constexpr std::array adjust_options{
    strength_option("brightness"),
    strength_option("contrast"),
    strength_option("saturation"),
    strength_option("warmth"),
    strength_option("tint"),
    OptionInfo{
        "angle", "", {}, "degrees clockwise, from -15 to 15", "0", OptionType::real, -largest_angle, largest_angle}};

/// Tones and colours change inside the selection. A turn is about one point of the canvas for all pictures, and the
/// image is then cropped so that no corner is empty.
void adjust_pictures(Image image, const Settings& adjustment);

} // namespace polyframe::gimp
