#include "matching/overlay/registration.h"

#include <cmath>

#include "matching/features/consensus.h"
#include "matching/overlay/snap.h"
#include "matching/thresholds.h"

namespace polyframe {
namespace {

/// Enough to tell a shift of one pixel in a picture of 12 million.
constexpr std::int64_t sketch_pixels = 70'000;
constexpr int orientations = 8;

Homography from_whole_frame(Size before, Size after, int orientation) {
  return Homography::of(
      Affine::upright(before, orientation).then(Affine::resize(upright_size(before, orientation), after)).inverse());
}

bool keeps_shape(Size before, Size after) {
  const auto ratio = [](Size size) { return std::abs(std::log(1.0 * size.width / size.height)); };
  return std::abs(ratio(before) - ratio(after)) < thresholds.same_shape;
}

} // namespace

std::optional<Affine> Registration::affine() {
  if (keeps_shape(before_.size(), after_.size())) {
    before_.prepare(before_.reduction_to(sketch_pixels));
    after_.prepare(after_.reduction_to(sketch_pixels));
  }
  if (!is_whole_frame())
    search();
  std::ranges::stable_sort(fitted_, {}, &FittedOverlay::difference);
  // A pattern, or a symmetric picture.
  if (fitted_.size() > 1 && fitted_[1].difference < thresholds.rival * fitted_[0].difference + thresholds.tie) {
    fitted_.clear();
    tried_.clear();
    glance_ = {};
  }
  return fitted_.empty() ? std::nullopt : std::optional(simplest_map(fitted_[0], before_.size(), after_.size()));
}

std::optional<Homography> Registration::perspective() {
  constexpr std::size_t most_starts = 4;
  std::vector<Overlay> starts;
  if (!fitted_.empty()) {
    starts.push_back(fitted_[0].overlay);
  } else {
    if (glance_.support > 0)
      starts.push_back(glance_.overlay);
    std::ranges::stable_sort(tried_, std::greater<>(), &Guess::support);
    for (const Guess& guess : tried_)
      if (guess.support >= thresholds.weak_support && starts.size() < most_starts)
        starts.push_back(guess.overlay);
  }
  for (const Overlay& start : starts)
    if (const auto fitted = fit_overlay(before_, after_, {start.to_before, start.negative, true}))
      return fitted->overlay.to_before.inverse();
  return std::nullopt;
}

std::optional<Affine> Registration::likeliest() const {
  const auto best = std::ranges::max_element(tried_, {}, &Guess::support);
  const Overlay* overlay = !fitted_.empty()                                                     ? &fitted_[0].overlay
                           : best != tried_.end() && best->support >= thresholds.likely_support ? &best->overlay
                           : glance_.support >= thresholds.likely_glance                        ? &glance_.overlay
                                                                                                : nullptr;
  return overlay != nullptr ? std::optional(overlay->to_before.around(centre_of(after_.size())).inverse())
                            : std::nullopt;
}

/// Tries the likeliest orientation, which may also lead to a slight crop.
bool Registration::is_whole_frame() {
  for (int orientation = 1; orientation <= orientations && glance_.support < thresholds.sure_glance; ++orientation) {
    const Homography to_before = from_whole_frame(before_.size(), after_.size(), orientation);
    const double likeness = glance_at(before_, after_, to_before);
    if (std::abs(likeness) > std::max(thresholds.least_glance, glance_.support + thresholds.tie))
      glance_ = {{to_before, likeness < 0}, std::abs(likeness)};
  }
  const auto fitted = glance_.support > 0 ? fit_overlay(before_, after_, glance_.overlay) : std::nullopt;
  if (fitted)
    fitted_.push_back(*fitted);
  return fitted &&
         gap_between(fitted->overlay.to_before, glance_.overlay.to_before, fitted->shared) < thresholds.whole_frame_gap;
}

/// From the likely and cheap to the rare and costly.
void Registration::search() {
  const double step = before_.reduction_to(sketch_pixels);
  const FeatureSet plain = features_of_after(1);
  const auto settles = [&](const FeatureSet& before, const FeatureSet& after, bool negative = false) {
    try_guesses(guesses(before, after, negative));
    return !fitted_.empty();
  };
  if (plain.features.empty() || settles(features_of_before(step), plain))
    return;
  const FeatureSet finer = features_of_before(step / 2);
  if (settles(finer, plain) || settles(finer, plain, true))
    return;
  // Features are found again after a stretch of a fifth either way.
  for (const double stretch : {1.45, 1 / 1.45, 2.1, 1 / 2.1, 3.0, 1 / 3.0})
    if (settles(finer, features_of_after(stretch)))
      return;
  if (step >= 2)
    settles(features_of_before(step / 4), plain);
}

Registration::FeatureSet Registration::features_of_before(double step) {
  constexpr std::size_t cells_a_feature = 150, fewest = 300, most = 8000;
  const Grid grid = Grid::over(before_.size(), {step, step});
  const std::size_t count = std::clamp<std::size_t>(grid.size.area() / cells_a_feature, fewest, most);
  return {grid, find_features(before_.sample(grid), count, before_.job())};
}

/// As if its width had not been stretched.
Registration::FeatureSet Registration::features_of_after(double stretch) {
  constexpr double usual_cells = 50'000, most_cells = 400'000, least_side = 64, finest_step = 0.5;
  constexpr std::size_t count = 70;
  const double width = after_.size().width / std::sqrt(stretch), height = after_.size().height * std::sqrt(stretch);
  const double area = width * height;
  const double step =
      std::max({finest_step, std::min(std::sqrt(area / usual_cells), std::min(width, height) / least_side),
                std::sqrt(area / most_cells)});
  const Grid grid = Grid::over(after_.size(), {step * std::sqrt(stretch), step / std::sqrt(stretch)});
  return {grid, find_features(after_.sample(grid), count, after_.job())};
}

std::vector<Registration::Guess> Registration::guesses(const FeatureSet& before, const FeatureSet& after,
                                                       bool negative) const {
  constexpr std::size_t most = 8;
  const double tolerance = thresholds.match_tolerance * std::hypot(after.grid.size.width, after.grid.size.height);
  std::vector<Guess> all;
  for (int orientation = 1; orientation <= orientations; ++orientation) {
    const Affine turn = Affine::upright(after.grid.size, orientation);
    const std::vector<Feature> turned = turned_features(after.features, turn, negative);
    // With the second best too, a pattern's repeats get their share of support.
    for (const auto& [map, support] :
         find_consensus(match_features(turned, before.features, 2, before_.job()), tolerance))
      all.push_back(
          {{Homography::of(after.grid.to_picture().inverse().then(turn).then(map).then(before.grid.to_picture())),
            negative},
           support});
  }
  std::ranges::stable_sort(all, std::greater<>(), &Guess::support);
  all.resize(std::min(all.size(), most));
  return all;
}

/// How far two overlays are apart at the corners of a box in `after`, in pixels of the coarser picture.
double Registration::gap_between(const Homography& one, const Homography& other, const Box& box) const {
  const Homography there_and_back = other.then(one.inverse());
  const Position pixel = coarser_pixel(one, after_.size());
  double gap = 0;
  for (const Position corner : box.corners()) {
    const Position moved = there_and_back(corner);
    gap = std::max(gap, std::hypot((moved.x - corner.x) / pixel.x, (moved.y - corner.y) / pixel.y));
  }
  return gap;
}

bool Registration::is_known(const Homography& to_before, double gap) const {
  return std::ranges::any_of(fitted_, [&](const FittedOverlay& known) {
    return gap_between(known.overlay.to_before, to_before, known.shared) <
           gap + thresholds.standard_errors * known.uncertainty;
  });
}

/// Goes on after a success with those that could be its rivals.
void Registration::try_guesses(const std::vector<Guess>& guesses) {
  const Box frame = Box::of(after_.size());
  double needed = 0;
  for (const Guess& guess : guesses) {
    const Homography& place = guess.overlay.to_before;
    const Position pixel = coarser_pixel(place, after_.size());
    const double close = thresholds.same_guess * std::hypot(frame.width() / pixel.x, frame.height() / pixel.y);
    if (is_known(place, close))
      needed = std::max(needed, thresholds.rival_support * guess.support);
    const auto is_close = [&](const Guess& other) {
      return gap_between(place, other.overlay.to_before, frame) < close;
    };
    if (guess.support < needed || is_known(place, close) || std::ranges::any_of(tried_, is_close))
      continue;
    tried_.push_back(guess);
    const auto result = fit_overlay(before_, after_, guess.overlay);
    if (!result || (guess.support < thresholds.weak_support && result->difference > thresholds.weak_difference))
      continue;
    needed = std::max(needed, thresholds.rival_support * guess.support);
    if (!is_known(result->overlay.to_before,
                  thresholds.whole_frame_gap + thresholds.standard_errors * result->uncertainty))
      fitted_.push_back(*result);
  }
}

} // namespace polyframe
