#include "codecs/raw/libraw_session.h"

#include <bit>
#include <cerrno>

#include "codecs/raw/libraw_threads.h"
#include "io/text.h"

namespace polyframe {

LibRawSession::LibRawSession(SourcePtr file, unsigned shot) {
  configure();
#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
  imgdata.rawparams.shot_select = shot;
#else
  imgdata.params.shot_select = shot;
#endif
  imgdata.params.use_camera_wb = 1;
  check(open_datastream(&stream_.emplace(std::move(file))));
  if (shot >= imgdata.idata.raw_count)
    check(LIBRAW_REQUEST_FOR_NONEXISTENT_IMAGE);
}

bool LibRawSession::takes(const Sensor& sensor) {
  using enum FilterColour;
  const auto& colours = sensor.pattern.colours;
  const auto [width, height] = sensor.values->size();
  const bool size_fits = std::min(width, height) >= 32 && std::max(width, height) <= 64000 &&
                         sensor.values->size().area() < 250'000'000; // LibRaw counts the bits in 32 bits.
  return size_fits && sensor.pattern.size == Size{2, 2} &&
         std::ranges::is_permutation(colours, std::array{red, green, green, blue}) &&
         (colours[0] == colours[3] || colours[1] == colours[2]);
}

LibRawSession::LibRawSession(const Sensor& sensor, const std::optional<Camera>& camera, const Job& job)
    : without_camera_(!camera) {
  configure();
  const Size size = sensor.values->size();
  PixelBuffer values(size, {1, 16});
  sensor.values->decode(Rect::of(size), 1, values, job);
  unsigned pattern = 0;
  for (std::size_t i = 0; i < 4; ++i)
    pattern |= static_cast<unsigned>(sensor.pattern.colours[i]) << (2 * i);
  check(open_bayer(values.row(0), static_cast<unsigned>(values.bytes().size()), static_cast<ushort>(size.width),
                   static_cast<ushort>(size.height), 0, 0, 0, 0, 0, static_cast<unsigned char>(pattern), 0,
                   std::endian::native == std::endian::big ? 1 : 0, sensor.black[0]));
  if (camera) {
    adopt(*camera);
    imgdata.color.maximum = sensor.white;
  } else {
    imgdata.params.user_sat = sensor.white;
  }
  run(&LibRaw::unpack, job);
  recycle_datastream();
}

void LibRawSession::configure() {
  errno = 0;
  imgdata.params.user_flip = 0; // The host turns the picture.
  imgdata.params.output_bps = 16;
  set_dataerror_handler(nullptr, nullptr);
#if !LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
  set_memerror_handler(nullptr, nullptr);
#endif
  set_progress_handler(
      [](void* self, LibRaw_progress, int, int) {
        return static_cast<LibRawSession*>(self)->attempt([](const Job& job) { job.check_cancel(); }) ? 0 : 1;
      },
      this);
}

bool LibRawSession::attempt(const std::function<void(const Job&)>& work) noexcept {
  try {
    if (job_ != nullptr && !interruption_)
      work(*job_);
  } catch (...) {
    interruption_ = std::current_exception();
  }
  return !interruption_;
}

void LibRawSession::check(int code) {
  if (stream_)
    stream_->rethrow_failure();
  if (interruption_)
    std::rethrow_exception(interruption_);
  // LibRaw reports some failed allocations as errors of input.
  if (code == LIBRAW_UNSUFFICIENT_MEMORY || code == LIBRAW_TOO_BIG || (code == LIBRAW_IO_ERROR && errno == ENOMEM))
    throw std::bad_alloc();
  if (code == LIBRAW_FILE_UNSUPPORTED || code == LIBRAW_REQUEST_FOR_NONEXISTENT_IMAGE)
    throw Error(ErrorKind::unsupported, "LibRaw does not know this kind of raw data");
  if (code != LIBRAW_SUCCESS)
    throw Error(ErrorKind::damaged, concat("the raw data is cut off or corrupt (LibRaw: ", libraw_strerror(code), ")"));
}

void LibRawSession::run(int (LibRaw::*step)(), const Job& job) {
  require_memory(0);
  const WithoutOpenMpThreads alone;
  job_ = &job;
  const int code = (this->*step)();
  job_ = nullptr;
  check(code);
}

void LibRawSession::unpack_from(Extent data, const Job& job) {
  if (data.end() > static_cast<std::uint64_t>(stream_->size()))
    throw Error(ErrorKind::damaged, "the raw data is cut off");
  run(&LibRaw::unpack, job);
  constexpr std::uint64_t read_ahead = 16;
  if (stream_->reach() > data.end() + read_ahead)
    throw Error(ErrorKind::damaged, "the raw data is cut off");
  // Each count is a value out of range. A stray one spoils a pixel; lost data gives thousands.
  if (error_count() > 100)
    throw Error(ErrorKind::damaged, "the raw data is cut off or corrupt");
  if (error_count() > 0)
    job.warning.set(concat("the raw data has ", error_count(), " corrupt values"));
}

} // namespace polyframe
