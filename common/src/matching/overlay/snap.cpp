#include "matching/overlay/snap.h"

#include <cmath>

#include "matching/thresholds.h"

namespace polyframe {
namespace {

/// A position in `after` is `scale` times that in `before`, plus `offset`.
struct AxisMap {
  double scale;
  double offset;
};

/// `from` and `to` span what was measured, in `after`. `error` is in pixels of the coarser picture.
AxisMap simplest_axis(AxisMap measured, double from, double to, int before, int after, double error) {
  const auto source = [&](double at) { return (at - measured.offset) / measured.scale; };
  const auto fits = [&](AxisMap map, double tolerance) {
    const auto miss = [&](double at) { return std::abs(map.scale * source(at) + map.offset - at); };
    return std::max(miss(from), miss(to)) <= tolerance * std::max(1.0, std::abs(measured.scale));
  };
  const double sign = measured.scale < 0 ? -1 : 1;
  const double middle = (from + to) / 2;
  const double tolerance = std::max(thresholds.whole_pixel, thresholds.standard_errors * error);
  const AxisMap whole{sign * after / before, sign < 0 ? 1.0 * after : 0};
  const AxisMap cropped{sign, std::round(middle - sign * source(middle)) + 0.0};
  if (fits(whole, std::min(tolerance, thresholds.under_half)))
    return whole;
  if (fits(cropped, tolerance))
    return cropped;
  if (fits(whole, tolerance))
    return whole;
  const double first = std::round(source(0)), last = std::round(source(after));
  const AxisMap resized{after / (last - first), -first * after / (last - first)};
  return first != last &&
                 fits(resized, std::min(thresholds.upright, thresholds.settled + thresholds.standard_errors * error))
             ? resized
             : measured;
}

} // namespace

Affine simplest_map(const FittedOverlay& fitted, Size before, Size after) {
  const Affine measured = fitted.overlay.to_before.around({}).inverse();
  const bool transposed = std::abs(measured.xx * measured.yy) < std::abs(measured.xy * measured.yx);
  const Affine transposition = transposed ? Affine{0, 1, 0, 1, 0, 0} : Affine{};
  const Size source = transposed ? Size{before.height, before.width} : before;
  const Affine map = transposition.then(measured);

  const auto [from, to] = fitted.shared;
  const Position pixel = coarser_pixel(fitted.overlay.to_before, after);
  const double lean = std::max(std::abs(map.xy / map.yy) * (to.y - from.y) / 2 / pixel.x,
                               std::abs(map.yx / map.xx) * (to.x - from.x) / 2 / pixel.y);
  if (lean > std::max(thresholds.upright, thresholds.standard_errors * fitted.uncertainty))
    return measured;
  const Position middle = map.inverse()({(from.x + to.x) / 2, (from.y + to.y) / 2});
  const AxisMap x =
      simplest_axis({map.xx, map.x0 + map.xy * middle.y}, from.x, to.x, source.width, after.width, fitted.uncertainty);
  const AxisMap y = simplest_axis({map.yy, map.y0 + map.yx * middle.x}, from.y, to.y, source.height, after.height,
                                  fitted.uncertainty);
  return transposition.then({x.scale, 0, x.offset, 0, y.scale, y.offset});
}

} // namespace polyframe
