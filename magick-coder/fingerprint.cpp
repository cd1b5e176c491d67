#include "fingerprint.h"

#include <future>
#include <random>

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace polyframe::magick {

std::uint64_t fingerprint_of_rows(const void* cache, std::ptrdiff_t row_bytes, int first, int count) {
  // With a secret of this process, the number tells nothing about the picture.
  static const std::uint64_t secret = [] {
    std::random_device random;
    return std::uint64_t{random()} << 32 | random();
  }();
  std::uint64_t sum = 0;
  for (int y = first; y < first + count; ++y)
    sum += XXH3_64bits_withSeed(static_cast<const char*>(cache) + y * row_bytes, row_bytes, secret + y);
  return sum;
}

std::optional<std::uint64_t> fingerprint_of(const Image* image, unsigned threads, ExceptionInfo* exception) {
  const void* cache = GetImagePixelCacheType(image) == MemoryCache
                          ? GetVirtualPixels(image, 0, 0, image->columns, image->rows, exception)
                          : nullptr;
  if (!cache)
    return std::nullopt;
  const auto row_bytes = pixel_layout(image).size * static_cast<std::ptrdiff_t>(image->columns);
  const auto rows = static_cast<int>(image->rows);
  // Two threads use up the memory's speed.
  const int shared = threads > 1 && row_bytes * rows > 4 << 20 ? rows / 2 : 0;
  std::future<std::uint64_t> top =
      std::async(shared > 0 ? std::launch::async | std::launch::deferred : std::launch::deferred, fingerprint_of_rows,
                 cache, row_bytes, 0, shared);
  const std::uint64_t bottom = fingerprint_of_rows(cache, row_bytes, shared, rows - shared);
  return top.get() + bottom;
}

} // namespace polyframe::magick
