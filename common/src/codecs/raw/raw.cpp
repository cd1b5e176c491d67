#include "codecs/raw/raw.h"

#include "codecs/raw/libraw_session.h"
#include "io/budget.h"

namespace polyframe {

RawImage open_camera_raw(SourcePtr file, Extent data, unsigned shot, const Limits& limits) {
  const auto open = [file = std::move(file), shot, limits] {
    return std::make_shared<LibRawSession>(file, shot, limits);
  };
  const auto unpacked = [open, data](const Job& job) {
    auto session = open();
    session->unpack_from(data, job);
    return session;
  };
  const auto headers = open();
  const Size size = headers->developed_size();
  if (size.area() == 0)
    throw Error(ErrorKind::damaged, "the raw data has no size");
  enforce_pixels(limits, size.width, size.height);
  return {computed_raster(size, 3, [=](const Job& job) { return unpacked(job)->develop(size, job); }),
          [=](const Job& job) { return unpacked(job)->sensor(); }, headers->knows_camera()};
}

RawImage open_plain_raw(const Sensor& sensor) {
  const Size size = sensor.values->size();
  const auto develop = [=](const Job& job) {
    return LibRawSession::takes(sensor) ? std::make_shared<LibRawSession>(sensor, job)->develop(size, job)
                                        : develop_any_pattern(sensor, job);
  };
  return {computed_raster(size, 3, develop), [=](const Job&) { return sensor; }};
}

} // namespace polyframe
