#include <cstdio>
#include <ctime>
#include <future>
#include <mutex>
#include <thread>

#include <jpeglib.h>
#include <sched.h>

#include "bench.h"
#include "polyframe/polyframe.h"

namespace bench {
namespace {

/// Both sides decode into memory that is already mapped, so that only decoding is measured.
std::uint8_t* frame_memory(std::size_t frame) {
  static std::array<polyframe::Bytes, 2> memory{polyframe::Bytes(72'000'000, 1), polyframe::Bytes(24'000'000, 1)};
  return memory.at(frame).data();
}

void decode_with_libjpeg(const std::string& path, std::uint8_t* into) {
  const fixtures::Bytes bytes = fixtures::read_file(path);
  jpeg_error_mgr errors{};
  jpeg_decompress_struct codec{};
  codec.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&codec);
  jpeg_mem_src(&codec, bytes.data(), bytes.size());
  jpeg_read_header(&codec, TRUE);
  jpeg_start_decompress(&codec);
  std::vector<JSAMPROW> rows(codec.output_height);
  for (std::size_t y = 0; y < rows.size(); ++y)
    rows[y] = into + y * codec.output_width * 3;
  while (codec.output_scanline < rows.size())
    jpeg_read_scanlines(&codec, &rows[codec.output_scanline], codec.output_height - codec.output_scanline);
  jpeg_destroy_decompress(&codec);
}

Work one_by_one(const std::vector<std::string>& jpegs) {
  return [=] {
    return timed([&] {
      for (std::size_t i = 0; i < jpegs.size(); ++i)
        decode_with_libjpeg(jpegs[i], frame_memory(i));
    });
  };
}

void decode_with_core(const std::string& path, std::size_t count) {
  using namespace polyframe;
  const File file = File::open(file_source(path));
  const auto canvas = [&](std::size_t i) { return Canvas::packed(frame_memory(i), file.frames()[0].size.width, {}); };
  CanvasDestination first(canvas(0));
  CanvasDestination second(canvas(1));
  const std::array<DecodeRequest, 2> requests{{{0, {}, 1, &first}, {1, {}, 1, &second}}};
  for (const DecodeResult& result : file.decode(std::span(requests).first(count)))
    if (result.error)
      throw Error(*result.error);
}

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

/// Keeps this thread, and those that it starts, on one core. They then advance together, as on a core each.
class OneCore {
public:
  OneCore() {
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    if (sched_getaffinity(0, sizeof before_, &before_) != 0 || sched_setaffinity(0, sizeof one, &one) != 0)
      throw std::runtime_error("cannot keep threads on one core");
  }
  OneCore(const OneCore&) = delete;
  ~OneCore() { sched_setaffinity(0, sizeof before_, &before_); }

private:
  cpu_set_t before_{};
};

/// Notes the most processor time that any other thread which paints on it takes, from its start to its end.
class TimingCanvas final : public polyframe::Destination {
public:
  explicit TimingCanvas(const polyframe::Canvas& canvas) : canvas_(canvas) {}

  void put(const polyframe::Band& band) override {
    thread_local Farewell farewell;
    if (std::this_thread::get_id() != maker_)
      farewell.to = this;
    canvas_.put(band);
  }
  [[nodiscard]] Rows lend(const polyframe::Rect& area, polyframe::PixelFormat format) override {
    return canvas_.lend(area, format);
  }
  [[nodiscard]] double longest_seconds() const { return longest_seconds_; }

private:
  struct Farewell {
    TimingCanvas* to = nullptr;

    ~Farewell() {
      if (to == nullptr)
        return;
      const std::lock_guard lock(to->mutex_);
      to->longest_seconds_ = std::max(to->longest_seconds_, thread_seconds());
    }
  };

  polyframe::CanvasDestination canvas_;
  std::thread::id maker_ = std::this_thread::get_id();
  std::mutex mutex_;
  double longest_seconds_ = 0;
};

/// Its share of the scan is included. No thread waits for another, so as many cores would take about this long.
Cost longest_of_threads(const std::string& path, unsigned threads) {
  using namespace polyframe;
  const OneCore one_core;
  const double start = thread_seconds();
  const File file = File::open(file_source(path));
  TimingCanvas canvas(Canvas::packed(frame_memory(0), file.frames()[0].size.width, {}));
  file.decode(0, {}, 1, canvas, {threads});
  return {std::max(thread_seconds() - start, canvas.longest_seconds())};
}

Cost processor_time_of_libjpeg(const std::string& path) {
  const double start = thread_seconds();
  decode_with_libjpeg(path, frame_memory(0));
  return {thread_seconds() - start};
}

} // namespace

void add_core(const Inputs& inputs) {
  frame_memory(0);
  const auto add = [](const char* name, double goal, const std::string& file, const std::vector<std::string>& jpegs) {
    compare(
        name, goal, [=] { return timed([&] { decode_with_core(file, jpegs.size()); }); }, one_by_one(jpegs));
  };
  // What the machine allows: shared cores, or threads of one core, give more than a half.
  compare(
      "Core's floor: libjpeg-turbo, a thread an eye", 0,
      [left = inputs.left, right = inputs.right] {
        return timed([&] {
          auto other = std::async(std::launch::async, decode_with_libjpeg, right, frame_memory(1));
          decode_with_libjpeg(left, frame_memory(0));
          other.get();
        });
      },
      one_by_one({inputs.left, inputs.right}));
  add("Core, a stereo pair", 0.55, inputs.pair, {inputs.left, inputs.right});
  add("Core, 7 MP", 0.6, inputs.pair, {inputs.left});
  add("Core, 24 MP", 0.6, inputs.large, {inputs.large});
  add("Core, 12 MP with restart markers", 0.6, inputs.restarts, {inputs.restarts});
  compare(
      "Core, longest of 8 threads", 0.2, [path = inputs.large] { return longest_of_threads(path, 8); },
      [path = inputs.large] { return processor_time_of_libjpeg(path); });
}

} // namespace bench
