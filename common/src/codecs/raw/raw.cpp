#include "codecs/raw/raw.h"

#include "codecs/raw/kodak_jpeg.h"
#include "codecs/raw/libraw_session.h"
#include "io/budget.h"
#include "io/text.h"

namespace polyframe {
namespace {

void require_room_in_file(Size sensor, const Source& file, const Limits& limits) {
  enforce_pixels(limits, sensor.width, sensor.height);
  // The densest real raw data has about 2 pixels a byte.
  if (static_cast<std::uint64_t>(sensor.area()) > 32 * file.size())
    throw Error(ErrorKind::damaged,
                concat("the raw data is cut off or corrupt: the file cannot hold ", sensor, " pixels"));
}

} // namespace

int bright_white_of(std::span<const Histogram> channels, std::int64_t pixel_count) {
  std::size_t white = 32;
  for (const Histogram& counts : channels) {
    std::size_t level = counts.size() - 1;
    for (std::int64_t above = counts[level]; level > white && above <= pixel_count / 100;)
      above += counts[--level];
    white = level;
  }
  return static_cast<int>(white << 3);
}

RawImage open_camera_raw(SourcePtr file, Extent data, unsigned shot, const Limits& limits) {
  const auto open = [file, shot, limits] {
    auto session = std::make_shared<LibRawSession>(file, shot);
    if (!session->kodak_jpeg()) // That has one size, and may be very dense.
      require_room_in_file(session->sensor_size(), *file, limits);
    return session;
  };
  const auto unpacked = [open, data](const Job& job) {
    auto session = open();
    session->unpack_from(data, job);
    return session;
  };
  const auto headers = open();
  const std::optional<Extent> jpeg = headers->kodak_jpeg();
  const Size sensor_size = headers->sensor_size();
  RawImage raw = headers->describe();
  if (raw.size.area() == 0)
    throw Error(ErrorKind::damaged, "the raw data has no size");
  enforce_pixels(limits, raw.size.width, raw.size.height);
  if (jpeg) {
    const RawImage plain = open_plain_raw(kodak_jpeg_sensor(std::move(file), *jpeg, sensor_size), raw.camera);
    raw.unpack = plain.unpack;
    raw.sensor = plain.sensor;
  } else {
    raw.unpack = unpacked;
    raw.sensor = [unpacked](const Job& job) { return unpacked(job)->sensor(); };
  }
  return raw;
}

RawImage open_plain_raw(const Sensor& sensor, std::optional<Camera> camera) {
  RawImage raw{.size = sensor.values->size(), .sensor = [sensor](const Job&) { return sensor; }};
  if (LibRawSession::takes(sensor)) {
    raw.camera = camera;
    raw.halves = true;
    raw.unpack = [sensor, camera](const Job& job) { return std::make_shared<LibRawSession>(sensor, camera, job); };
  } else {
    raw.unpack = [sensor](const Job& job) { return unpack_any_pattern(sensor, job); };
  }
  return raw;
}

std::optional<Camera> known_camera(SourcePtr file) {
  const std::optional<Camera> camera = std::make_shared<LibRawSession>(std::move(file), 0)->describe().camera;
  return camera && camera->to_srgb ? camera : std::nullopt;
}

} // namespace polyframe
