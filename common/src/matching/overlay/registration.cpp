#include "matching/overlay/registration.h"

#include <cmath>

#include "matching/features/consensus.h"
#include "matching/overlay/snap.h"
#include "raster/least_squares.h"

namespace polyframe {
namespace {

/// Enough to tell a shift of one pixel in a picture of 12 million.
constexpr std::int64_t sketch_pixels = 70'000;

Affine whole_frame(Size before, Size after, int orientation) {
  return Affine::upright(before, orientation).then(Affine::resize(upright_size(before, orientation), after));
}

bool keeps_shape(Size before, Size after) {
  const auto ratio = [](Size size) { return std::abs(std::log(1.0 * size.width / size.height)); };
  return std::abs(ratio(before) - ratio(after)) < 0.02;
}

/// How far two overlays are apart at the corners of a box in `after`, in pixels of the coarser picture.
double gap_between(const Affine& one, const Affine& other, const std::array<Position, 2>& box) {
  const Affine there_and_back = other.then(one.inverse());
  const Position pixel = coarser_pixel(one);
  double gap = 0;
  for (std::size_t i = 0; i < 4; ++i) {
    const Position corner{box[i % 2].x, box[i / 2].y}, moved = there_and_back(corner);
    gap = std::max(gap, std::hypot((moved.x - corner.x) / pixel.x, (moved.y - corner.y) / pixel.y));
  }
  return gap;
}

struct FeatureSet {
  Grid grid;
  std::vector<Feature> features;

  FeatureSet(Pyramid& picture, Position step, std::size_t per_octave)
      : grid(Grid::over(picture.size(), step)),
        features(find_features(picture.sample(grid), per_octave, picture.job())) {}
};

class Registration {
public:
  Registration(const Raster& before, const Raster& after, const Job& job) : before_(before, job), after_(after, job) {}

  std::optional<Affine> find() {
    if (keeps_shape(before_.size(), after_.size())) {
      before_.prepare(before_.reduction_to(sketch_pixels));
      after_.prepare(after_.reduction_to(sketch_pixels));
    }
    if (!is_whole_frame())
      search();
    std::ranges::stable_sort(proven_, {}, &ProvenOverlay::difference);
    if (proven_.size() > 1 && proven_[1].difference < 1.5 * proven_[0].difference + 0.002)
      return std::nullopt; // A pattern, or a symmetric picture.
    if (!proven_.empty())
      return simplest_map(proven_[0], before_.size(), after_.size());
    return equal_when_resized() ? std::optional(Affine::resize(before_.size(), after_.size())) : std::nullopt;
  }

private:
  /// Tries the likeliest orientation, which may also lead to a slight crop.
  bool is_whole_frame() {
    Overlay best;
    double best_likeness = 0.3;
    for (int orientation = 1; orientation <= 8 && best_likeness < 0.995; ++orientation) {
      const Affine to_before = whole_frame(before_.size(), after_.size(), orientation).inverse();
      const double likeness = glance_at(before_, after_, to_before);
      if (std::abs(likeness) > best_likeness + 0.002) {
        best = {to_before, likeness < 0};
        best_likeness = std::abs(likeness);
      }
    }
    const auto proven = best_likeness > 0.3 ? prove_overlay(before_, after_, best) : std::nullopt;
    if (proven)
      proven_.push_back(*proven);
    return proven && gap_between(proven->overlay.to_before, best.to_before, proven->shared) < 3;
  }

  /// From the likely and cheap to the rare and costly.
  void search() {
    const auto features_of_before = [&](double step) {
      const auto cells = static_cast<std::size_t>(static_cast<double>(before_.size().area()) / (step * step));
      return FeatureSet(before_, {step, step}, std::clamp<std::size_t>(cells / 150, 300, 8000));
    };
    const double step = before_.reduction_to(sketch_pixels);
    const FeatureSet plain = features_of_after(1);
    const auto settles = [&](const FeatureSet& before, const FeatureSet& after, bool negative = false) {
      try_guesses(guesses(before, after, negative));
      return !proven_.empty();
    };
    if (plain.features.empty() || settles(features_of_before(step), plain))
      return;
    const FeatureSet finer = features_of_before(step / 2);
    if (settles(finer, plain) || settles(finer, plain, true))
      return;
    for (const double stretch : {1.45, 1 / 1.45, 2.1, 1 / 2.1, 3.0, 1 / 3.0})
      if (settles(finer, features_of_after(stretch)))
        return;
    if (step >= 2)
      settles(features_of_before(step / 4), plain);
  }

  /// As if its width had not been stretched.
  FeatureSet features_of_after(double stretch) {
    const double width = after_.size().width / std::sqrt(stretch), height = after_.size().height * std::sqrt(stretch);
    const double area = width * height;
    const double step =
        std::max({0.5, std::min(std::sqrt(area / 50'000), std::min(width, height) / 64), std::sqrt(area / 400'000)});
    return {after_, {step * std::sqrt(stretch), step / std::sqrt(stretch)}, 70};
  }

  struct Guess {
    Overlay overlay;
    double support;
  };

  std::vector<Guess> guesses(const FeatureSet& before, const FeatureSet& after, bool negative) {
    const Job& job = before_.job();
    const double tolerance = 0.012 * std::hypot(after.grid.size.width, after.grid.size.height);
    std::vector<Guess> all;
    for (int orientation = 1; orientation <= 8; ++orientation) {
      const Affine turn = Affine::upright(after.grid.size, orientation);
      const std::vector<Feature> turned = turned_features(after.features, turn, negative);
      // With the second best too, a pattern's repeats get their share of support.
      for (const auto& [map, support] : find_consensus(match_features(turned, before.features, 2, job), tolerance))
        all.push_back(
            {{after.grid.to_picture().inverse().then(turn).then(map).then(before.grid.to_picture()), negative},
             support});
    }
    std::ranges::stable_sort(all, std::greater<>(), &Guess::support);
    all.resize(std::min<std::size_t>(all.size(), 8));
    return all;
  }

  [[nodiscard]] bool is_proven(const Affine& to_before, double gap) const {
    return std::ranges::any_of(proven_, [&](const ProvenOverlay& known) {
      return gap_between(known.overlay.to_before, to_before, known.shared) < gap + 4 * known.uncertainty;
    });
  }

  /// Goes on after a success with those that could be its rivals.
  void try_guesses(const std::vector<Guess>& guesses) {
    const std::array<Position, 2> frame{{{}, {1.0 * after_.size().width, 1.0 * after_.size().height}}};
    double needed = 0;
    for (const auto& [overlay, support] : guesses) {
      const Affine& guess = overlay.to_before;
      const Position pixel = coarser_pixel(guess);
      const double near = 0.015 * std::hypot(frame[1].x / pixel.x, frame[1].y / pixel.y);
      if (is_proven(guess, near))
        needed = std::max(needed, support / 4);
      const auto is_near = [&](const Affine& other) { return gap_between(guess, other, frame) < near; };
      if (support < needed || is_proven(guess, near) || std::ranges::any_of(tried_, is_near))
        continue;
      tried_.push_back(guess);
      const auto result = prove_overlay(before_, after_, overlay);
      // Corners and edges look much alike. Where few features agree, the pixels must be nearly the same.
      if (!result || (support < 4 && result->difference > 0.012))
        continue;
      needed = std::max(needed, support / 4);
      if (!is_proven(result->overlay.to_before, 2 + 4 * result->uncertainty))
        proven_.push_back(*result);
    }
  }

  /// For pictures with too little detail to measure.
  bool equal_when_resized() {
    const Size cells{std::min({before_.size().width, after_.size().width, 512}),
                     std::min({before_.size().height, after_.size().height, 512})};
    const auto sketch = [&](Pyramid& picture) {
      const Affine cell = Affine::resize(cells, picture.size());
      return picture.sample({cells, {}, {cell.xx, cell.yy}}).values;
    };
    const std::vector<float> before = sketch(before_), after = sketch(after_);
    // A flat picture is equal to its crops too.
    const auto [darkest, brightest] = std::ranges::minmax(before);
    if (brightest - darkest < 8 && !keeps_shape(before_.size(), after_.size()))
      return false;
    std::vector<double> differences(before.size());
    std::ranges::transform(before, after, differences.begin(), [](float a, float b) { return std::abs(a - b); });
    return quantile(differences) < 1.2 && quantile(differences, 0.999) < 4;
  }

  Pyramid before_;
  Pyramid after_;
  std::vector<Affine> tried_;
  std::vector<ProvenOverlay> proven_;
};

} // namespace

std::optional<Affine> register_pictures(const Raster& before, const Raster& after, const Job& job) {
  return Registration(before, after, job).find();
}

} // namespace polyframe
