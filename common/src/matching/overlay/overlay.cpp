#include "matching/overlay/overlay.h"

#include <cmath>

#include "matching/overlay/overlay_level.h"
#include "matching/thresholds.h"

namespace polyframe {
namespace {

/// The reduction at which the shared part has just room for a few patches.
double coarsest_reduction(const Homography& to_before, Size before, Size after) {
  constexpr double least_side = 22, least_cells = 800;
  const Box shared = shared_box(to_before, before, after);
  const Position pixel = coarser_pixel(to_before, after);
  const double width = shared.width() / pixel.x, height = shared.height() / pixel.y;
  double next = 2;
  while (std::min(width, height) >= least_side * next && width * height >= least_cells * next * next)
    next *= 2;
  return next / 2;
}

bool stays_before_horizon(const Homography& map, Size size) {
  const auto depth = [&](Position at) { return map.depth(at) / map.depth(centre_of(size)); };
  const auto [nearest, farthest] = std::ranges::minmax(Box::of(size).corners(), {}, depth);
  return depth(farthest) < thresholds.most_foreshortening * depth(nearest);
}

/// Rules out what no edit gives, and with that, grids of absurd sizes.
bool is_plausible(const Homography& to_before, Size before, Size after) {
  const Affine slope = to_before.around(centre_of(after));
  const double across = std::hypot(slope.xx, slope.yx), down = std::hypot(slope.xy, slope.yy);
  if (!(std::abs(slope.determinant()) > thresholds.least_squareness * across * down &&
        std::max(across, down) < thresholds.most_stretch * std::min(across, down) &&
        stays_before_horizon(to_before, after) && stays_before_horizon(to_before.inverse(), before)))
    return false;
  const Box shared = shared_box(to_before, before, after);
  const Position pixel = coarser_pixel(to_before, after);
  const double area = shared.width() * shared.height();
  return std::min(shared.width() / pixel.x, shared.height() / pixel.y) >= 2 * OverlayLevel::inset &&
         (area > thresholds.least_share_after * static_cast<double>(after.area()) ||
          area * across * down > thresholds.least_share_before * static_cast<double>(before.area()));
}

/// The surer a place is, the fewer cells are worth spending on it.
bool is_fine_enough(std::int64_t cells, double uncertainty) {
  constexpr std::array<std::pair<std::int64_t, double>, 3> budgets{
      {{40'000, 0.06}, {150'000, 0.12}, {600'000, HUGE_VAL}}};
  return std::ranges::any_of(budgets,
                             [&](const auto& each) { return cells > each.first && uncertainty <= each.second; });
}

} // namespace

Position coarser_pixel(const Homography& to_before, Size after) {
  const Affine slope = to_before.around(centre_of(after));
  return {std::max(1.0, 1 / std::hypot(slope.xx, slope.yx)), std::max(1.0, 1 / std::hypot(slope.xy, slope.yy))};
}

Box shared_box(const Homography& to_before, Size before, Size after) {
  return box_around(to_before.inverse(), Rect::of(before)).intersected(Box::of(after));
}

double glance_at(Pyramid& before, Pyramid& after, const Homography& to_before) {
  if (!is_plausible(to_before, before.size(), after.size()))
    return 0;
  const double reduction = coarsest_reduction(to_before, before.size(), after.size());
  return OverlayLevel(before, after, {to_before}, reduction).verdict().correlation;
}

std::optional<FittedOverlay> fit_overlay(Pyramid& before, Pyramid& after, const Overlay& guess) {
  if (!is_plausible(guess.to_before, before.size(), after.size()))
    return std::nullopt;
  const double coarsest = coarsest_reduction(guess.to_before, before.size(), after.size());
  Overlay overlay = guess;
  std::optional<FittedOverlay> fitted;
  for (double reduction = coarsest; reduction >= 1; reduction /= 2) {
    OverlayLevel level(before, after, overlay, reduction);
    level.fit();
    const Verdict verdict = level.verdict();
    const bool enough = verdict.patches >= thresholds.least_patches;
    const bool fits =
        enough && verdict.agreeing >= thresholds.least_agreeing && verdict.astray <= thresholds.most_astray;
    // Blur, grain and smooth subjects leave nothing to compare at this scale, which says nothing against the last.
    const bool mute = level.is_blurred() || !enough;
    const double uncertainty = verdict.uncertainty * reduction;
    if (fitted && mute && (!fits || uncertainty > fitted->uncertainty))
      break;
    // A caption or a border spoils more of the patches while they are large.
    constexpr std::int64_t cells_of_small_patches = 30'000;
    if (!fits && (level.cells() > cells_of_small_patches || verdict.agreeing < thresholds.hopeless))
      return std::nullopt;
    overlay = level.overlay();
    if (!is_plausible(overlay.to_before, before.size(), after.size()))
      return std::nullopt;
    fitted.reset();
    if (fits && (reduction < coarsest || reduction == 1))
      fitted = {overlay, shared_box(overlay.to_before, before.size(), after.size()), uncertainty, verdict.difference};
    if (is_fine_enough(level.cells(), uncertainty))
      break;
  }
  return fitted && fitted->uncertainty < 1 ? fitted : std::nullopt;
}

} // namespace polyframe
