#include "stereo/adjust.h"

#include <cmath>
#include <numbers>

#include "layers.h"
#include "stack.h"
#include "stereo/eyes.h"
#include "text.h"

namespace polyframe::gimp {
namespace {

void change_tones(Layer layer, const Settings& by) {
  const auto drawable = as_drawable(layer);
  // A gamma, which clips neither highlights nor shadows.
  if (by.number("brightness") != 0)
    require(gimp_drawable_levels(drawable, GIMP_HISTOGRAM_VALUE, 0, 1, FALSE, std::exp2(by.number("brightness") / 100),
                                 0, 1, FALSE),
            layer);
  if (by.number("contrast") != 0)
    require(gimp_drawable_brightness_contrast(drawable, 0, by.number("contrast") / 200), layer);
  if (!gimp_drawable_is_rgb(drawable))
    return;
  if (by.number("saturation") != 0)
    require(gimp_drawable_hue_saturation(drawable, GIMP_HUE_RANGE_ALL, 0, 0, by.number("saturation"), 0), layer);
  if (by.number("warmth") != 0 || by.number("tint") != 0)
    require(gimp_drawable_color_balance(drawable, GIMP_TRANSFER_MIDTONES, TRUE, by.number("warmth") / 4,
                                        -by.number("tint") / 4, -by.number("warmth") / 4),
            layer);
}

/// The largest rectangle of the same shape and centre that `area` still covers when it is turned.
Rect inside_turned(const Rect& area, double radians) {
  const double sine = std::abs(std::sin(radians));
  const double aspect = 1.0 * std::max(area.width, area.height) / std::min(area.width, area.height);
  const double lost = (1 - 1 / (std::cos(radians) + aspect * sine)) / 2;
  constexpr int soft_edge = 2;
  const int dx = static_cast<int>(std::ceil(area.width * lost)) + soft_edge;
  const int dy = static_cast<int>(std::ceil(area.height * lost)) + soft_edge;
  return {area.x + dx, area.y + dy, area.width - 2 * dx, area.height - 2 * dy};
}

void straighten(Image image, const std::vector<Layer>& pictures, double degrees) {
  const double radians = degrees * std::numbers::pi / 180;
  const Rect area = seen_by_all(image);
  const Rect kept = inside_turned(area, radians);
  if (kept.empty())
    throw Error(ErrorKind::option, _("the picture is too small to straighten"));
  gimp_selection_none(image); // Or GIMP would turn only the selected part.
  gimp_context_set_interpolation(GIMP_INTERPOLATION_CUBIC);
  gimp_context_set_transform_direction(GIMP_TRANSFORM_FORWARD);
  gimp_context_set_transform_resize(GIMP_TRANSFORM_RESIZE_ADJUST);
  for (const Layer picture : pictures) {
    const bool was_linked = set_linked(picture, false);
    const auto turned = gimp_item_transform_rotate(as_item(picture), radians, FALSE, area.x + area.width / 2.0,
                                                   area.y + area.height / 2.0);
    set_linked(picture, was_linked);
    require(turned != as_item(no_layer), picture);
    if (!is_group(picture))
      cut_to(picture, kept);
  }
  set_canvas(image, kept);
}

} // namespace

void adjust_pictures(Image image, const Settings& adjustment) {
  const std::vector<Layer> pictures = Stack(image).pictures;
  for (const Layer picture : pictures)
    for (const Layer part : with_descendants(picture))
      if (!is_group(part))
        change_tones(part, adjustment);
  if (adjustment.number("angle") != 0)
    straighten(image, pictures, adjustment.number("angle"));
}

} // namespace polyframe::gimp
