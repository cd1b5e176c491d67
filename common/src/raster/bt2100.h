#pragma once

#include <algorithm>
#include <array>
#include <cmath>

// The curves of ITU-R BT.2100. Light and signal both run from 0 to 1.

namespace polyframe::bt2100 {

/// Where BT.2408 puts SDR white.
constexpr double white_nits = 203;
constexpr double pq_nits = 10'000;
/// HLG's reference display.
constexpr double hlg_nits = 1000, hlg_gamma = 1.2;
constexpr std::array<double, 3> luminance{0.2627, 0.6780, 0.0593};

constexpr double pq_m1 = 2610. / 16384, pq_m2 = 2523. / 32, pq_c1 = 107. / 128, pq_c2 = 2413. / 128,
                 pq_c3 = 2392. / 128;
constexpr double hlg_a = 0.17883277, hlg_b = 1 - 4 * hlg_a, hlg_c = 0.55991073;

[[nodiscard]] inline double pq_signal(double light) {
  const double power = std::pow(light, pq_m1);
  return std::pow((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
}

[[nodiscard]] inline double pq_light(double signal) {
  const double root = std::pow(signal, 1 / pq_m2);
  return std::pow(std::max(root - pq_c1, 0.0) / (pq_c2 - pq_c3 * root), 1 / pq_m1);
}

/// HLG codes the light of the scene. A display raises its luminance to the power of `hlg_gamma`.
[[nodiscard]] inline double hlg_signal(double scene) {
  return scene <= 1. / 12 ? std::sqrt(3 * scene) : hlg_a * std::log(12 * scene - hlg_b) + hlg_c;
}

[[nodiscard]] inline double hlg_scene(double signal) {
  return signal <= 0.5 ? signal * signal / 3 : (std::exp((signal - hlg_c) / hlg_a) + hlg_b) / 12;
}

} // namespace polyframe::bt2100
