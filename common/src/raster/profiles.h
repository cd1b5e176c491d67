#pragma once

#include <array>
#include <string>

#include "polyframe/source.h"

namespace polyframe {

/// A point of the CIE 1931 diagram.
struct Chromaticity {
  double x = 0;
  double y = 0;
};

struct Primaries {
  Chromaticity red, green, blue;
  Chromaticity white{0.3127, 0.3290};
};

inline constexpr Primaries srgb_primaries{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}};
inline constexpr Primaries bt2020_primaries{{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}};

/// An ICC profile for RGB values that are proportional to light. The same arguments give the same bytes.
[[nodiscard]] Bytes linear_rgb_profile(const Primaries& primaries, const std::string& description);

/// Profiles that name BT.2100 in a cicp tag. Their curves, which ICC ends at white, serve programs that know no such
/// tag: those show the picture up to SDR white.
[[nodiscard]] Bytes pq_profile();
[[nodiscard]] Bytes hlg_profile();

} // namespace polyframe
