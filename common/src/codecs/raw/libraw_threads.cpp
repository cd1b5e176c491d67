#include "codecs/raw/libraw_threads.h"

#include "platform/openmp.h"
#include "platform/pages.h"

namespace polyframe {
namespace {

/// Interpolates a copy of some rows. It reads only what the sensor measured and writes only the other colours,
/// so that neighbours can overlap.
class AhdBand final : private LibRaw {
public:
  /// A multiple of the height of LibRaw's pattern, and more than the 5 rows that AHD leaves to a simpler method.
  static constexpr int margin = 8;

  explicit AhdBand(const libraw_data_t& whole) : whole_(whole) {
    imgdata.idata.filters = whole.idata.filters;
    imgdata.idata.colors = 3;
    std::copy_n(whole.color.rgb_cam[0], 12, imgdata.color.rgb_cam[0]);
  }
  ~AhdBand() override { imgdata.image = nullptr; }

  void interpolate(int top, int bottom) {
    const int width = whole_.sizes.width;
    const int first = std::max(top - margin, 0);
    const int rows = std::min<int>(bottom + margin, whole_.sizes.height) - first;
    pixels_.assign(4 * static_cast<std::size_t>(width) * rows, 0);
    imgdata.image = reinterpret_cast<ushort(*)[4]>(pixels_.data());
    imgdata.sizes.width = imgdata.sizes.iwidth = static_cast<ushort>(width);
    imgdata.sizes.height = imgdata.sizes.iheight = static_cast<ushort>(rows);
    const auto each_pixel = [&](int from, int to, const auto& visit) {
      for (int y = from; y < to; ++y) {
        const std::array<int, 2> colours{FC(y, 0), FC(y, 1)};
        ushort(*own)[4] = imgdata.image + std::ptrdiff_t{y - first} * width;
        ushort(*shared)[4] = whole_.image + std::ptrdiff_t{y} * width;
        for (int x = 0; x < width; ++x)
          visit(own[x], shared[x], colours[x & 1]);
      }
    };
    each_pixel(first, first + rows,
               [](ushort* own, const ushort* shared, int colour) { own[colour] = shared[colour]; });
    ahd_interpolate();
    each_pixel(top, bottom, [](const ushort* own, ushort* shared, int colour) {
      const int one = colour == 0 ? 1 : 0;
      const int other = colour == 2 ? 1 : 2;
      shared[one] = own[one];
      shared[other] = own[other];
    });
  }

private:
  const libraw_data_t& whole_;
  std::vector<ushort> pixels_;
};

} // namespace

WithoutOpenMpThreads::WithoutOpenMpThreads() : before_(exchange_openmp_threads(1)) {}

WithoutOpenMpThreads::~WithoutOpenMpThreads() {
  if (before_ > 0)
    exchange_openmp_threads(before_);
}

void require_memory(std::uint64_t bytes) {
  constexpr std::uint64_t small_buffers = 10 << 20; // AHD's tile takes 6.5 MiB.
  if (!can_map(bytes + small_buffers))
    throw std::bad_alloc();
}

void interpolate_in_bands(const libraw_data_t& whole, const Job& job) {
  constexpr int tallest = 256;
  const int height = whole.sizes.height;
  const std::uint64_t band_bytes = sizeof *whole.image * whole.sizes.width * (tallest + 2 * AhdBand::margin);
  // A new thread reserves a stack, and glibc 128 MiB for its heap.
  const std::uint64_t thread_bytes = band_bytes + (160 << 20);
  int threads = static_cast<int>(job.sized_for(std::int64_t{whole.sizes.width} * height).threads);
  while (threads > 1 && !can_map(threads * thread_bytes))
    threads /= 2;
  require_memory(band_bytes + sizeof(AhdBand));

  const int turns = (height - 1) / (threads * tallest) + 1;
  const int rows = std::max(((height - 1) / (threads * turns) / AhdBand::margin + 1) * AhdBand::margin, 64);
  std::atomic<int> next = 0;
  parallel_for(std::min(threads, (height - 1) / rows + 1), threads, [&](std::size_t) {
    const WithoutOpenMpThreads alone;
    const auto band = std::make_unique<AhdBand>(whole);
    try {
      for (int top = next.fetch_add(rows); top < height; top = next.fetch_add(rows)) {
        job.check_cancel();
        band->interpolate(top, std::min(top + rows, height));
      }
    } catch (const LibRaw_exceptions&) {
      throw std::bad_alloc();
    }
  });
}

} // namespace polyframe
