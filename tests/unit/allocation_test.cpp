#include <atomic>
#include <cerrno>
#include <cstdlib>

#include "helpers.h"

using namespace unit;

namespace {

/// The allocation that brings this to 0 fails.
std::atomic<long> allocations_to_failure = -1;

} // namespace

void* operator new(std::size_t size) {
  void* memory = --allocations_to_failure == 0 ? nullptr : std::malloc(size);
  if (memory != nullptr)
    return memory;
  errno = ENOMEM;
  throw std::bad_alloc();
}

void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return std::malloc(size);
}

// Out of line, or the compiler takes `free` for a mismatch with `new`.
__attribute__((noinline)) void operator delete(void* memory) noexcept {
  std::free(memory);
}

__attribute__((noinline)) void operator delete(void* memory, std::size_t) noexcept {
  std::free(memory);
}

BOOST_AUTO_TEST_SUITE(allocation)

// Under AddressSanitizer, this also shows that no failure leaks.
BOOST_AUTO_TEST_CASE(any_allocation_may_fail) {
  const std::vector<std::pair<Sample, const char*>> cases{
      {stereo_mpo(32, 24), "frames"},   {stereo_ssi(48, 32), "anaglyph"},
      {panorama_mpo(16, 16), "mosaic"}, {raw_crw(192, 128), "sensor"},
      {cfa_tiffep(40, 32), "frames"},   {{"large.jpg", "", encode_jpeg(Picture(900, 500))}, "frames"}};
  Bytes memory(900 * 500 * 3);
  for (const auto& [sample, view] : cases) {
    const auto source = polyframe::memory_source(sample.bytes, sample.name);
    const polyframe::OpenOptions settings = options({{"view", view}});
    const auto work = [&] {
      const File file = File::open(source, settings);
      const polyframe::Frame& frame = file.frames()[0];
      polyframe::CanvasDestination canvas(polyframe::Canvas::packed(memory.data(), frame.size.width, frame.pixels));
      file.decode(0, {}, 1, canvas, {2});
      if (file.frames().size() == 2 && file.format() == Format::mpo)
        std::ignore = encode(Format::mpo, std::array{copy_frame(file, 0), copy_frame(file, 1)});
    };
    work();
    const Bytes wanted = memory;
    long failures = 0;
    for (bool failed = true; failed; ++failures) {
      std::fill_n(memory.begin(), 64, 0);
      allocations_to_failure = failures + 1;
      bool reported = false;
      try {
        work();
      } catch (const polyframe::Error& error) {
        reported = error.kind() == ErrorKind::limit;
      }
      failed = allocations_to_failure.exchange(-1) <= 0;
      BOOST_REQUIRE_MESSAGE(reported || memory == wanted, sample.name << ", allocation " << failures);
    }
    EXPECT_BELOW(20, failures);
  }
}

BOOST_AUTO_TEST_SUITE_END()
