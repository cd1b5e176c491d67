#include "codecs/raw/libraw_session.h"

#include <bit>
#include <cerrno>

#include "io/budget.h"
#include "io/text.h"

// There only if LibRaw was built with OpenMP.
extern "C" {
__attribute__((weak)) int omp_get_max_threads();
__attribute__((weak)) void omp_set_num_threads(int count);
}

namespace polyframe {
namespace {

/// OpenMP keeps this setting for each calling thread.
class OpenMpThreads {
public:
  explicit OpenMpThreads(unsigned count) {
    if (omp_get_max_threads == nullptr || omp_set_num_threads == nullptr)
      return;
    before_ = omp_get_max_threads();
    omp_set_num_threads(std::min(before_, static_cast<int>(count)));
  }
  OpenMpThreads(const OpenMpThreads&) = delete;
  ~OpenMpThreads() {
    if (before_ > 0)
      omp_set_num_threads(before_);
  }

private:
  int before_ = 0;
};

/// The smallest tile that repeats.
FilterPattern shortened(FilterPattern pattern) {
  auto& colours = pattern.colours;
  while (pattern.size.height > 2 && pattern.size.height % 2 == 0 &&
         std::equal(colours.begin() + std::ssize(colours) / 2, colours.end(), colours.begin())) {
    pattern.size.height /= 2;
    colours.resize(colours.size() / 2);
  }
  return pattern;
}

} // namespace

LibRawSession::LibRawSession(SourcePtr file, unsigned shot, const Limits& limits) {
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
  const libraw_image_sizes_t& sizes = imgdata.sizes;
  enforce_pixels(limits, sizes.raw_width, sizes.raw_height);
  // The densest real raw data has about 2 pixels a byte.
  if (std::int64_t{sizes.raw_width} * sizes.raw_height > 32 * stream_->size())
    throw Error(ErrorKind::damaged, concat("the raw data is cut off or corrupt: the file cannot hold ",
                                           Size{sizes.raw_width, sizes.raw_height}, " pixels"));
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

LibRawSession::LibRawSession(const Sensor& sensor, const Job& job) {
  configure();
  const Size size = sensor.values->size();
  PixelBuffer& values = plain_values_.emplace(size, PixelFormat{1, 16});
  sensor.values->decode(Rect::of(size), 1, values, job);
  unsigned pattern = 0;
  for (std::size_t i = 0; i < 4; ++i)
    pattern |= static_cast<unsigned>(sensor.pattern.colours[i]) << (2 * i);
  check(open_bayer(values.row(0), static_cast<unsigned>(values.bytes().size()), static_cast<ushort>(size.width),
                   static_cast<ushort>(size.height), 0, 0, 0, 0, 0, static_cast<unsigned char>(pattern), 0,
                   std::endian::native == std::endian::big ? 1 : 0, 0));
  imgdata.params.user_sat = sensor.white;
  std::fill_n(imgdata.params.user_mul, 4, 1.F);
  run(&LibRaw::unpack, job);
  recycle_datastream();
  plain_values_.reset();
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
      [](void* data, LibRaw_progress, int, int) {
        LibRawSession& self = *static_cast<LibRawSession*>(data);
        try {
          if (self.job_ != nullptr)
            self.job_->check_cancel();
          return 0;
        } catch (...) {
          if (self.job_->progress.is_own_thread())
            self.interruption_ = std::current_exception();
          return 1;
        }
      },
      this);
}

void LibRawSession::check(int code) {
  if (stream_)
    stream_->rethrow_failure();
  if (interruption_)
    std::rethrow_exception(interruption_);
  if (code == LIBRAW_CANCELLED_BY_CALLBACK && job_ != nullptr)
    job_->check_cancel();
  // LibRaw reports some failed allocations as errors of input.
  if (code == LIBRAW_UNSUFFICIENT_MEMORY || code == LIBRAW_TOO_BIG || (code == LIBRAW_IO_ERROR && errno == ENOMEM))
    throw std::bad_alloc();
  if (code == LIBRAW_FILE_UNSUPPORTED || code == LIBRAW_REQUEST_FOR_NONEXISTENT_IMAGE)
    throw Error(ErrorKind::unsupported, "LibRaw does not know this kind of raw data");
  if (code != LIBRAW_SUCCESS)
    throw Error(ErrorKind::damaged, concat("the raw data is cut off or corrupt (LibRaw: ", libraw_strerror(code), ")"));
}

void LibRawSession::run(int (LibRaw::*step)(), const Job& job) {
  const OpenMpThreads threads(job.threads);
  job_ = &job;
  check((this->*step)());
  job_ = nullptr;
}

/// LibRaw calls this with its working image allocated and untouched.
void LibRawSession::copy_bayer(unsigned short black[4], unsigned short* maximum) {
  prepare_to_fill(imgdata.image, sizeof *imgdata.image * imgdata.sizes.iwidth * imgdata.sizes.iheight);
  LibRaw::copy_bayer(black, maximum);
}

Size LibRawSession::developed_size() {
  check(adjust_sizes_info_only());
  return {imgdata.sizes.iwidth, imgdata.sizes.iheight};
}

bool LibRawSession::knows_camera() const {
  return imgdata.color.cam_xyz[0][0] != 0;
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

LinearImage LibRawSession::develop(Size expected, const Job& job) {
  run(&LibRaw::dcraw_process, job);
  if (Size{imgdata.sizes.width, imgdata.sizes.height} != expected)
    throw Error(ErrorKind::damaged, "the raw data does not have the size that its header gives");
  const int channels = imgdata.idata.colors == 1 ? 1 : 3;
  std::vector<Histogram> histograms;
  histograms.reserve(channels);
  for (int channel = 0; channel < channels; ++channel)
    histograms.emplace_back(libraw_internal_data.output_data.histogram[channel]);
  return {imgdata.image[0],  4, 4 * expected.width, channels, srgb_curve(histograms, expected.area()),
          shared_from_this()};
}

Sensor LibRawSession::sensor() {
  const libraw_image_sizes_t& sizes = imgdata.sizes;
  const libraw_colordata_t& levels = imgdata.color;
  if (imgdata.rawdata.raw_image == nullptr)
    throw Error(ErrorKind::unsupported, "this raw data has no single value a pixel, so view=sensor cannot show it");
  Sensor sensor;
  sensor.values = computed_raster({sizes.raw_width, sizes.raw_height}, 1, [self = shared_from_this()](const Job&) {
    return LinearImage{self->imgdata.rawdata.raw_image, 1, self->imgdata.sizes.raw_pitch / 2, 1, {}, self};
  });
  sensor.white = static_cast<int>(levels.maximum);
  sensor.black = {static_cast<int>(levels.black + levels.cblack[0])};
  if (imgdata.idata.filters == 0)
    return sensor;

  // LibRaw counts its pattern from the first lit pixel, and ours starts at the sensor's corner.
  const auto index_at = [&](int x, int y) {
    return COLOR(y + 48 - sizes.top_margin % 48, x + 48 - sizes.left_margin % 48) & 3;
  };
  const unsigned filters = imgdata.idata.filters;
  FilterPattern pattern{filters == 9 ? Size{6, 6} : filters < 1000 ? Size{16, 16} : Size{2, 8}};
  for (int i = 0; i < pattern.size.area(); ++i) {
    const char letter = imgdata.idata.cdesc[index_at(i % pattern.size.width, i / pattern.size.width)];
    pattern.colours.push_back(static_cast<FilterColour>(
        std::min<std::size_t>(std::string_view("RGBCMY").find(letter == 'E' ? 'C' : letter), 6)));
  }
  sensor.pattern = shortened(pattern);
  sensor.black.clear();
  for (int i = 0; i < sensor.pattern.size.area(); ++i)
    sensor.black.push_back(
        static_cast<int>(levels.black + levels.cblack[index_at(i % pattern.size.width, i / pattern.size.width)]));
  return sensor;
}

} // namespace polyframe
