#pragma once

#include "codecs/raw/raw.h"

namespace polyframe {

/// Linear pixels in memory that `owner` keeps.
struct LinearImage {
  const std::uint16_t* samples = nullptr;
  Size size;
  std::ptrdiff_t pixel_step = 1; ///< In samples.
  std::ptrdiff_t row_step = 0;
  int channels = 1;
  int bright_white = 0xFFFF; ///< The level at which 1% of the pixels clip; not measured in a sensor's own colours.
  std::shared_ptr<const void> owner;
};

/// The steps from sensor values to linear pixels.
struct Recipe {
  WhiteBalance balance;
  Demosaic demosaic = Demosaic::ahd;
  bool half = false;           ///< Only where `RawImage::halves`.
  bool sensor_colours = false; ///< Leaves out the camera's matrix. Only where `RawData::is_rgb`.
};

/// Unpacked raw data.
class RawData {
public:
  RawData() = default;
  RawData(const RawData&) = delete;
  RawData& operator=(const RawData&) = delete;
  virtual ~RawData() = default;

  /// Whether a balance acts on red, green and blue, and not on the four colours of a complementary sensor.
  [[nodiscard]] virtual bool is_rgb() const = 0;
  /// Reads no source. The pixels last until the next call.
  [[nodiscard]] virtual LinearImage develop(const Recipe& recipe, const Job& job) = 0;
};

/// Counts of linear values, without their low three bits.
using Histogram = std::span<const int, 0x2000>;

/// The level at which 1% of the pixels clip: the brightness that dcraw and LibRaw give.
[[nodiscard]] int bright_white_of(std::span<const Histogram> channels, std::int64_t pixel_count);

/// Interpolates any pattern of filters. Softer than LibRaw, which takes only the Bayer patterns.
[[nodiscard]] std::shared_ptr<RawData> unpack_any_pattern(const Sensor& sensor, const Job& job);

} // namespace polyframe
