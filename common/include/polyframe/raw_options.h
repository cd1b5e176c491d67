#pragma once

#include <array>

namespace polyframe {

enum class Look { bright, camera, neutral, linear };
enum class Demosaic { ahd, linear, vng, ppg, dcb, dht, aahd };

struct WhiteBalance {
  enum class Mode { camera, automatic, daylight, multipliers };
  Mode mode = Mode::camera;
  std::array<double, 4> multipliers{}; ///< Red, green, blue, and the second green or fourth colour.
  bool operator==(const WhiteBalance&) const = default;
};

/// How raw data is developed. Other frames ignore this.
struct RawOptions {
  Look look = Look::bright;
  double exposure = 0; ///< In stops.
  WhiteBalance white_balance;
  Demosaic demosaic = Demosaic::ahd;
  int bits = 16; ///< 16 or 8.
  bool operator==(const RawOptions&) const = default;
};

} // namespace polyframe
