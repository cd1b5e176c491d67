#pragma once

#include "matching/features/features.h"

namespace polyframe {

/// A map from the one plane's cells to the other's that several matches agree on.
struct Consensus {
  Affine map;
  double support = 0; ///< Each match adds up to 1.
};

/// The best few maps that shift, scale, stretch and turn a little, and differ by more than `tolerance`, which is
/// in the cells of the plane that the matches come from.
[[nodiscard]] std::vector<Consensus> find_consensus(std::span<const FeatureMatch> matches, double tolerance);

} // namespace polyframe
