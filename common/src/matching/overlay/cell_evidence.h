#pragma once

#include "matching/overlay/sampled_pair.h"
#include "matching/overlay/verify.h"

namespace polyframe {

/// Two series of numbers, as far as their likeness needs them.
struct Covariance {
  double seen = 0;     ///< The mean square.
  double expected = 0; ///< Likewise.
  double both = 0;     ///< The mean product.

  [[nodiscard]] double correlation() const { return both / std::sqrt(seen * expected + least); }
  /// How much of the expected series is in the one that is seen,
  [[nodiscard]] double gain() const { return both / (expected + least); }
  /// and the standard deviation of the rest.
  [[nodiscard]] double noise() const { return std::sqrt(std::max(0.0, seen - both * gain())); }

  static constexpr double least = 1e-6;
};

/// The brightness of a cell's samples, without their mean.
[[nodiscard]] Covariance brightness_in(const SampledPair& pair, Point cell);

/// What a cell looks like, against what is expected there.
struct Evidence {
  int samples = 0; ///< Those that are clear of any border.
  Covariance detail;
  double detail_around = 0; ///< The most that is expected here or in a neighbour.
  std::array<double, 3> colour{};
  double colour_error = 0;
  bool is_flat = false;
};

/// Leaves out what is not `shown`.
[[nodiscard]] Cells<Evidence> gather_evidence(const SampledPair& pair, const ShownPart& shown, const Job& job);

} // namespace polyframe
