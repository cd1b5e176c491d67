#pragma once

#include "writers/phone/trailer.h"
#include "writers/ssi/ssi_tags.h"

namespace polyframe {

/// An SSI or JPS file to be.
struct SsiPlan {
  std::vector<Family> views; ///< Left and right.
  EyePlan eyes;
  ssi::ViewLayout layout;
  std::array<Rect, 2> areas;  ///< What is written of each view.
  std::optional<Coded> coded; ///< Of the whole image, where that can stay.
  Bytes marks;                ///< The Stim or JPS segment.
  Trailer trailer;

  [[nodiscard]] Size size() const;
  /// Both views as the one image.
  [[nodiscard]] SharedPixels pixels(Planning& planning) const;
};

[[nodiscard]] SsiPlan plan_ssi(std::vector<Family> views, Planning& planning);

} // namespace polyframe
