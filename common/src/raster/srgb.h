#pragma once

#include <cmath>
#include <concepts>

// The sRGB curve of IEC 61966-2-1, for values from 0 to 1.

namespace polyframe {

template <std::floating_point Real>
[[nodiscard]] Real srgb_to_linear(Real encoded) {
  return encoded <= Real(0.04045) ? encoded / Real(12.92) : std::pow((encoded + Real(0.055)) / Real(1.055), Real(2.4));
}

template <std::floating_point Real>
[[nodiscard]] Real linear_to_srgb(Real linear) {
  return linear <= Real(0.0031308) ? Real(12.92) * linear : Real(1.055) * std::pow(linear, 1 / Real(2.4)) - Real(0.055);
}

} // namespace polyframe
