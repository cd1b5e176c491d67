#include "matching/overlay/overlay.h"

#include <cmath>

#include "matching/overlay/overlay_level.h"

namespace polyframe {
namespace {

/// The reduction at which the shared part has just room for a few patches.
double coarsest_reduction(const std::array<Position, 2>& shared, Position pixel) {
  const double width = (shared[1].x - shared[0].x) / pixel.x, height = (shared[1].y - shared[0].y) / pixel.y;
  double reduction = 1;
  while (std::min(width, height) >= 2 * 22 * reduction && width * height >= 4 * 800 * reduction * reduction)
    reduction *= 2;
  return reduction;
}

/// Rules out what no edit gives, and with that, grids of absurd sizes.
bool is_plausible(const Affine& to_before, Size before, Size after) {
  const double across = std::hypot(to_before.xx, to_before.yx), down = std::hypot(to_before.xy, to_before.yy);
  if (!(std::abs(to_before.determinant()) > 0.8 * across * down &&
        std::max(across, down) < 1e4 * std::min(across, down)))
    return false;
  const auto [from, to] = shared_box(to_before, before, after);
  const Position pixel = coarser_pixel(to_before);
  const double area = (to.x - from.x) * (to.y - from.y);
  return std::min((to.x - from.x) / pixel.x, (to.y - from.y) / pixel.y) >= Patch::side + 4 &&
         (area > 0.15 * static_cast<double>(after.area()) ||
          area * across * down > 0.5 * static_cast<double>(before.area()));
}

} // namespace

Position coarser_pixel(const Affine& to_before) {
  return {std::max(1.0, 1 / std::hypot(to_before.xx, to_before.yx)),
          std::max(1.0, 1 / std::hypot(to_before.xy, to_before.yy))};
}

double glance_at(Pyramid& before, Pyramid& after, const Affine& to_before) {
  if (!is_plausible(to_before, before.size(), after.size()))
    return 0;
  const double reduction =
      coarsest_reduction(shared_box(to_before, before.size(), after.size()), coarser_pixel(to_before));
  return OverlayLevel(before, after, {to_before}, reduction).verdict().correlation;
}

std::optional<ProvenOverlay> prove_overlay(Pyramid& before, Pyramid& after, const Overlay& guess) {
  if (!is_plausible(guess.to_before, before.size(), after.size()))
    return std::nullopt;
  const double coarsest =
      coarsest_reduction(shared_box(guess.to_before, before.size(), after.size()), coarser_pixel(guess.to_before));
  Overlay overlay = guess;
  std::optional<ProvenOverlay> proven;
  for (double reduction = coarsest; reduction >= 1; reduction /= 2) {
    OverlayLevel level(before, after, overlay, reduction);
    level.fit();
    const Verdict verdict = level.verdict();
    const bool fits = verdict.agreeing >= 0.6 && verdict.astray <= 0.2 && verdict.patches >= 6;
    // Blur, grain and smooth subjects leave nothing to compare at this scale, which says nothing against the last.
    const bool mute = level.is_blurred() || verdict.patches < 6;
    const double uncertainty = verdict.uncertainty * reduction;
    if (proven && mute && (!fits || uncertainty > proven->uncertainty))
      break;
    // A caption or a border spoils more of the patches while they are large.
    if (!fits && (level.cells() > 30'000 || verdict.agreeing < 0.25))
      return std::nullopt;
    overlay = level.overlay();
    if (!is_plausible(overlay.to_before, before.size(), after.size()))
      return std::nullopt;
    proven.reset();
    if (fits && (reduction < coarsest || reduction == 1))
      proven = {overlay, shared_box(overlay.to_before, before.size(), after.size()), uncertainty, verdict.difference};
    if (level.cells() > (uncertainty < 0.06 ? 40'000 : uncertainty < 0.12 ? 150'000 : 600'000))
      break;
  }
  return proven && proven->uncertainty < 1 ? proven : std::nullopt;
}

} // namespace polyframe
