#include "matching/overlay/overlay_level.h"

#include <cmath>
#include <numbers>

#include "matching/thresholds.h"

namespace polyframe {
namespace {

Grid grid_in_after(const Homography& to_before, Size before, Size after, double reduction) {
  const auto [from, to] = shared_box(to_before, before, after);
  const Position pixel = coarser_pixel(to_before, after);
  Grid grid = Grid::over({static_cast<int>(std::lround(to.x - from.x)), static_cast<int>(std::lround(to.y - from.y))},
                         {pixel.x * reduction, pixel.y * reduction});
  grid.corner = from;
  return grid;
}

/// Unless the picture is straightened, the cells fall on those of `after`, so that interpolation adds no error.
Grid grid_in_before(const Homography& cells_to_before, Size cells) {
  constexpr int margin = 4;
  const auto [from, to] = box_around(cells_to_before, Rect::of(cells));
  const Affine slope = cells_to_before.around(centre_of(cells));
  const Position step{std::hypot(slope.xx, slope.xy), std::hypot(slope.yx, slope.yy)};
  return {{static_cast<int>((to.x - from.x) / step.x) + 2 * margin,
           static_cast<int>((to.y - from.y) / step.y) + 2 * margin},
          {from.x - margin * step.x, from.y - margin * step.y},
          step};
}

} // namespace

OverlayLevel::OverlayLevel(Pyramid& before, Pyramid& after, const Overlay& overlay, double reduction)
    : grid_(grid_in_after(overlay.to_before, before.size(), after.size(), reduction)), after_(after.sample(grid_)),
      before_(before.sample(grid_in_before(Homography::of(grid_.to_picture()).then(overlay.to_before), grid_.size))),
      before_size_(before.size()),
      to_plane_(Homography::of(grid_.to_picture()).then(overlay.to_before).then(before_.grid.to_picture().inverse())),
      negative_(overlay.negative), perspective_(overlay.perspective) {
  choose_spots();
  compare();
}

void OverlayLevel::choose_spots() {
  constexpr double closest = 4, usual_spots = 120, most_spots = 700;
  const auto area = static_cast<double>(cells());
  const double spacing =
      std::max({closest, std::min<double>(Patch::side, std::sqrt(area / usual_spots)), std::sqrt(area / most_spots)});
  overlap_ = std::max(1.0, Patch::side * Patch::side / (spacing * spacing));
  const Size room{grid_.size.width - 2 * inset, grid_.size.height - 2 * inset};
  const int columns = static_cast<int>(room.width / spacing) + 2, rows = static_cast<int>(room.height / spacing) + 2;
  // In straight rows, all patches along an edge would have it at one place and make one error.
  const auto staggered = [](int index, int count, int other, int length) {
    const double offset = std::fmod(other * std::numbers::phi, 1.0) - 0.5;
    return inset + std::round(length * std::clamp((index + offset) / (count - 1), 0.0, 1.0));
  };
  spots_.clear();
  for (int row = 0; row < rows && std::min(room.width, room.height) >= 0; ++row)
    for (int column = 0; column < columns; ++column) {
      const Position centre{staggered(column, columns, row, room.width), staggered(row, rows, column, room.height)};
      if (const Patch patch(after_, Affine::shift(centre.x, centre.y)); patch.has_detail())
        spots_.push_back({centre, patch});
    }
}

void OverlayLevel::compare() {
  comparisons_.clear();
  std::vector<double> misfits;
  for (const auto& [centre, patch] : spots_) {
    const Affine place = Affine::shift(centre.x, centre.y).then(to_plane_.around(centre));
    constexpr int reach = Patch::side / 2 + 1;
    const auto [from, to] = box_around(place.then(before_.grid.to_picture()), {-reach, -reach, 2 * reach, 2 * reach});
    if (from.x < 0 || from.y < 0 || to.x > before_size_.width || to.y > before_size_.height)
      continue;
    const Patch under(before_, place);
    if (!under.has_detail())
      continue;
    const Likeness likeness = compare_patches(patch, under, negative_);
    comparisons_.push_back(
        {{centre.x + patch.focus.x, centre.y + patch.focus.y}, likeness, patch.sharpness / under.sharpness});
    if (likeness.correlation > thresholds.related)
      misfits.push_back(likeness.misfit());
  }
  // A patch weighs by its likeness over its noise, and by Cauchy's rule less where it pulls harder than most.
  constexpr double cauchy_scale = 2.5, least_misfit = 0.01, chance = 0.2, least_noise = 0.03;
  const double usual_misfit = cauchy_scale * quantile(misfits) + least_misfit;
  for (Comparison& comparison : comparisons_) {
    const double correlation = comparison.likeness.correlation, misfit = comparison.likeness.misfit() / usual_misfit;
    comparison.weight = std::max(0.0, correlation - chance) / ((1 + least_noise - correlation) * (1 + misfit * misfit));
  }
}

OverlayLevel::Fit OverlayLevel::new_fit() const {
  Fit equations;
  if (!perspective_) {
    equations.expect(6, 0, 1);
    equations.expect(7, 0, 1);
  }
  return equations;
}

OverlayLevel::Fit::Terms OverlayLevel::terms(Position at, Position direction) const {
  const double x = at.x - grid_.size.width / 2.0, y = at.y - grid_.size.height / 2.0;
  const double inwards = perspective_ ? -(direction.x * x + direction.y * y) : 0;
  return {direction.x * x, direction.x * y, direction.x, direction.y * x,
          direction.y * y, direction.y,     inwards * x, inwards * y};
}

double OverlayLevel::relative_sharpness() const {
  std::vector<double> ratios;
  for (const Comparison& comparison : comparisons_)
    if (comparison.likeness.correlation > thresholds.comparable)
      ratios.push_back(comparison.sharpness);
  return 2 * ratios.size() > comparisons_.size() ? quantile(ratios) : 1;
}

bool OverlayLevel::equalise_blur() {
  const bool after_is_sharper = relative_sharpness() > 1;
  constexpr int rounds = 4;
  constexpr double variance_by_excess = 1.6, most_variance = 2;
  for (int round = 0; round < rounds; ++round) {
    const double excess = after_is_sharper ? relative_sharpness() : 1 / relative_sharpness();
    if (excess < thresholds.same_sharpness)
      break;
    const double variance = std::min(most_variance, variance_by_excess * (1 + added_variance_) * (excess - 1));
    added_variance_ += variance;
    Plane& sharper = after_is_sharper ? after_ : before_;
    sharper = sharper.blurred(std::sqrt(variance));
    if (after_is_sharper)
      choose_spots();
    compare();
  }
  return added_variance_ > 0;
}

void OverlayLevel::fit() {
  move_into_place();
  if (equalise_blur())
    move_into_place();
}

void OverlayLevel::move_into_place() {
  constexpr int coarse_cells = 15'000, coarse_rounds = 12, fine_rounds = 4;
  const Position middle = centre_of(grid_.size);
  for (int round = 0; round < (cells() < coarse_cells ? coarse_rounds : fine_rounds); ++round) {
    Fit equations = new_fit();
    for (const Comparison& comparison : comparisons_)
      for (const Pull& pull : comparison.likeness.pulls)
        equations.add(terms(comparison.at, pull.direction), pull.distance, comparison.weight * pull.firmness);
    const auto solved = equations.solve();
    if (!solved)
      return;
    const auto [xx, xy, x0, yx, yy, y0, zx, zy] = *solved;
    const Homography step = Homography::of(Affine::shift(-middle.x, -middle.y))
                                .then(Homography{{{{1 + xx, xy, x0}, {yx, 1 + yy, y0}, {zx, zy, 1}}}})
                                .then(Affine::shift(middle.x, middle.y));
    double move = 0;
    for (const Position corner : Box::of(grid_.size).corners())
      move = std::max({move, std::abs(step(corner).x - corner.x), std::abs(step(corner).y - corner.y)});
    if (move > Patch::side / 2.0)
      return;
    to_plane_ = step.then(to_plane_);
    if (move < thresholds.settled)
      return;
    compare();
  }
}

Verdict OverlayLevel::verdict() const {
  Verdict verdict{.patches = static_cast<int>(comparisons_.size())};
  Fit equations = new_fit();
  double scatter = 0, observations = 0;
  std::vector<double> differences;
  for (const auto& [at, likeness, sharpness, weight] : comparisons_) {
    const double share = 1.0 / verdict.patches;
    verdict.correlation += share * likeness.correlation;
    differences.push_back(1 - likeness.correlation);
    if (likeness.correlation < thresholds.alike)
      continue;
    // Tone changes pull at a patch too, but moving it would not remove most of their difference.
    const bool astray = likeness.misfit() > thresholds.astray_misfit &&
                        likeness.gain() > thresholds.astray_gain * (1 - likeness.correlation);
    (astray ? verdict.astray : verdict.agreeing) += share;
    for (const Pull& pull : likeness.pulls) {
      // What little holds a patch in place along an edge is noise.
      constexpr double noise = 0.03, least_scatter = 1e-5;
      const double firmness = weight * std::max(0.0, pull.firmness - noise * likeness.pulls[0].firmness);
      equations.add(terms(at, pull.direction), 0, firmness);
      scatter += firmness * (pull.distance * pull.distance + least_scatter);
      observations += firmness > 0 ? 1 : 0;
    }
  }
  verdict.difference = quantile(differences);
  const double variance = overlap_ * scatter / std::max(1.0, observations - (perspective_ ? 8 : 6));
  for (const Position corner : Box::of(grid_.size).corners())
    for (const Position axis : {Position{1, 0}, Position{0, 1}}) {
      const auto factor = equations.variance(terms(corner, axis));
      verdict.uncertainty = std::max(verdict.uncertainty, factor ? std::sqrt(*factor * variance) : HUGE_VAL);
    }
  return verdict;
}

Overlay OverlayLevel::overlay() const {
  return {Homography::of(grid_.to_picture().inverse()).then(to_plane_).then(before_.grid.to_picture()), negative_,
          perspective_};
}

} // namespace polyframe
