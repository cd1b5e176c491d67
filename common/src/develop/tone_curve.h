#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace polyframe {

/// Light from 0 to 1 on a scale like the eye's: a square root, moved so that its slope at black is sRGB's.
struct RootScale {
  static constexpr float toe = 0.0015F;
  static constexpr float at_black = 0.0387298F;
  static constexpr float range = 0.9620199F;

  [[nodiscard]] static float of(float linear) { return (std::sqrt(linear + toe) - at_black) / range; }
  [[nodiscard]] static float linear(float root) { return std::max(0.F, (root * range + 2 * at_black) * root * range); }
  [[nodiscard]] static float slope(float root) { return 0.5F / (range * (root * range + at_black)); }
};

/// A cubic B-spline over `RootScale`. It starts and ends at its first and last points, and rises if they do.
struct ToneCurve {
  static constexpr int spans = 16;
  std::array<double, spans + 1> points{};

  /// The four points from `first` on that make the curve at one place, and their shares in its value and slope.
  struct Blend {
    int first = 0;
    std::array<float, 4> value{};
    std::array<float, 4> slope{};
  };

  [[nodiscard]] static Blend blend_at(float root) {
    const int span = std::clamp(static_cast<int>(root * spans), 0, spans - 1);
    const float t = root * spans - static_cast<float>(span);
    const float s = 1 - t;
    Blend blend{std::clamp(span - 1, 0, spans - 3),
                {s * s * s / 6, (t / 2 - 1) * t * t + 2.F / 3, (s / 2 - 1) * s * s + 2.F / 3, t * t * t / 6},
                {-s * s / 2 * spans, (1.5F * t - 2) * t * spans, (2 - 1.5F * s) * s * spans, t * t / 2 * spans}};
    // Beyond each end, the points go on in a straight line.
    for (std::array<float, 4>* shares : {&blend.value, &blend.slope}) {
      const auto [a, b, c, d] = *shares;
      if (span == 0)
        *shares = {b + 2 * a, c - a, d, 0};
      else if (span == spans - 1)
        *shares = {0, a, b - d, c + 2 * d};
    }
    return blend;
  }

  [[nodiscard]] float mixed(int first, const std::array<float, 4>& shares) const {
    const double* from = &points[first];
    return static_cast<float>(shares[0] * from[0] + shares[1] * from[1] + shares[2] * from[2] + shares[3] * from[3]);
  }

  /// From linear light to an sRGB value, both from 0 to 1.
  [[nodiscard]] float operator()(float linear) const {
    const Blend blend = blend_at(RootScale::of(linear));
    return std::clamp(mixed(blend.first, blend.value), 0.F, 1.F);
  }
};

} // namespace polyframe
