#pragma once

#include "io/sources.h"
#include "polyframe/raw_options.h"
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

using ColourMatrix = std::array<std::array<float, 3>, 3>;
/// For red, green, blue and the second green.
using Multipliers = std::array<float, 4>;

/// What LibRaw knows of a camera from a file's headers.
struct Camera {
  std::optional<ColourMatrix> to_srgb; ///< From balanced values, of a sensor with three colours.
  std::optional<Multipliers> daylight;
  std::optional<Multipliers> as_shot;
  int black = 0;
  int white = 0;
  double pixel_aspect = 1;
};

class RawData;

/// Raw data as its headers describe it.
struct RawImage {
  Size size;                    ///< When developed.
  std::optional<Rect> inset;    ///< The part of that which the camera's own pictures show.
  std::optional<Camera> camera; ///< Unset for plain values that are developed by their pattern alone.
  bool halves = false;          ///< It can be developed at half its size, with no interpolation.
  std::uint64_t offset = 0;     ///< Where LibRaw finds a maker's own data.
  std::function<std::shared_ptr<RawData>(const Job&)> unpack;
  /// May have to unpack the data, since some cameras' black level is measured in it.
  std::function<Sensor(const Job&)> sensor;
};

/// A camera maker's own raw data in `data`, which LibRaw finds by the headers of the whole `file`.
/// Throws `ErrorKind::unsupported` if it does not.
[[nodiscard]] RawImage open_camera_raw(SourcePtr file, Extent data, unsigned shot, const Limits& limits);
/// Plain sensor values. A `camera` serves only those in a Bayer pattern.
[[nodiscard]] RawImage open_plain_raw(const Sensor& sensor, std::optional<Camera> camera);
/// The camera that the headers of `file` name, if LibRaw opens them and has its colours.
[[nodiscard]] std::optional<Camera> known_camera(SourcePtr file);

} // namespace polyframe
