#pragma once

#include "io/sources.h"
#include "raster/raster.h"

namespace polyframe {

enum class FilterColour : std::uint8_t { red, green, blue, cyan, magenta, yellow, white };

/// The repeating colours of a sensor, row by row from its top left.
struct FilterPattern {
  Size size;
  std::vector<FilterColour> colours;

  [[nodiscard]] FilterColour at(int x, int y) const { return colours[y % size.height * size.width + x % size.width]; }
};

/// Undeveloped values, as 16-bit grey.
struct Sensor {
  RasterPtr values;
  FilterPattern pattern;  ///< Empty for a sensor without filters.
  std::vector<int> black; ///< One level, or one for each place in the pattern.
  int white = 0;
};

struct RawImage {
  RasterPtr developed; ///< 16-bit sRGB.
  /// May have to unpack the data, since some cameras' black level is measured in it.
  std::function<Sensor(const Job&)> sensor;
  bool known_camera = false; ///< LibRaw has its colours.
};

/// A camera maker's own raw data in `data`, which LibRaw finds by the headers of the whole `file`.
/// Throws `ErrorKind::unsupported` if it does not.
[[nodiscard]] RawImage open_camera_raw(SourcePtr file, Extent data, unsigned shot, const Limits& limits);
/// Plain sensor values, developed by their pattern alone.
[[nodiscard]] RawImage open_plain_raw(const Sensor& sensor);

} // namespace polyframe
