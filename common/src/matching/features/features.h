#pragma once

#include <array>
#include <span>

#include "matching/plane.h"
#include "raster/job.h"

namespace polyframe {

/// A bright or dark blob, and the directions of the edges around it, after Lowe's SIFT. It has no direction of its
/// own, so it is found again after a turn of up to about 15 degrees.
struct Feature {
  Position at; ///< In the plane's cells.
  double size = 0;
  bool bright = false;
  std::array<std::uint8_t, 128> edges{}; ///< 4 by 4 squares of 8 directions.
};

/// At most about `per_octave` features for each doubling of size, spread over the plane, which `Plane::resampled` made.
[[nodiscard]] std::vector<Feature> find_features(Plane plane, std::size_t per_octave, const Job& job);

/// The features that the plane would have after a flip or quarter turn, and as a negative.
[[nodiscard]] std::vector<Feature> turned_features(std::span<const Feature> features, const Affine& turn,
                                                   bool negative);

struct FeatureMatch {
  const Feature* from;
  const Feature* to;
  double doubt; ///< Its difference over that of the best match that is not listed, from 0 to 1.
};

/// For each of `from`, the `count` most like it among `to`. The least doubtful come first.
[[nodiscard]] std::vector<FeatureMatch> match_features(std::span<const Feature> from, std::span<const Feature> to,
                                                       std::size_t count, const Job& job);

} // namespace polyframe
