#pragma once

#include "matching/features/features.h"
#include "matching/overlay/overlay.h"

namespace polyframe {

/// Measures where the details of `before` lie in `after`. All maps take a position in `before` to one in `after`.
/// They are proposals: see verify.h.
class Registration {
public:
  Registration(Pyramid& before, Pyramid& after) : before_(before), after_(after) {}

  /// Resizes, flips, quarter turns and crops at whole pixels come out exact.
  [[nodiscard]] std::optional<Affine> affine();
  /// Goes on from what `affine` has tried.
  [[nodiscard]] std::optional<Homography> perspective();
  /// The best of that, which is good for telling a mirror or a turn and for nothing finer.
  [[nodiscard]] std::optional<Affine> likeliest() const;

private:
  struct FeatureSet {
    Grid grid;
    std::vector<Feature> features;
  };
  struct Guess {
    Overlay overlay;
    double support = 0;
  };

  bool is_whole_frame();
  void search();
  [[nodiscard]] FeatureSet features_of_before(double step);
  [[nodiscard]] FeatureSet features_of_after(double stretch);
  [[nodiscard]] std::vector<Guess> guesses(const FeatureSet& before, const FeatureSet& after, bool negative) const;
  void try_guesses(const std::vector<Guess>& guesses);
  [[nodiscard]] double gap_between(const Homography& one, const Homography& other, const Box& box) const;
  [[nodiscard]] bool is_known(const Homography& to_before, double gap) const;

  Pyramid& before_;
  Pyramid& after_;
  Guess glance_; ///< The whole frame, with its correlation for support.
  std::vector<Guess> tried_;
  std::vector<FittedOverlay> fitted_;
};

} // namespace polyframe
