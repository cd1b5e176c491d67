#pragma once

#include "containers/xmp_packets.h"

namespace polyframe::phone {

/// What the samples of a depth map mean.
struct DepthScale {
  enum class Kind {
    linear,    ///< Black is `near` and white is `far`, in equal steps of distance.
    inverse,   ///< The same, in equal steps of 1 / distance.
    disparity, ///< Black is `far` and white is `near`, in equal steps of the unit.
  };

  Kind kind = Kind::linear;
  std::string unit = "none";
  std::optional<double> near;
  std::optional<double> far;

  /// Apple describes a map in its own XMP, and Google in the picture's, under `space`.
  [[nodiscard]] static std::optional<DepthScale> of_apple(const XmpNode& xmp);
  [[nodiscard]] static std::optional<DepthScale> of_google(const XmpNode& xmp, const XmpSpace& space);
  /// The reverse of `properties`.
  [[nodiscard]] static std::optional<DepthScale> of(const Frame& frame);

  [[nodiscard]] std::vector<Property> properties() const;
  void add_as_apple(XmpPackets& xmp) const;
  /// The same names serve GDepth and Dynamic Depth.
  [[nodiscard]] XmpPackets::Properties google_properties() const;
};

} // namespace polyframe::phone
