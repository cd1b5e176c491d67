#include "fingerprint.h"

#include <random>

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace polyframe::magick {

std::uint64_t fingerprint_of_rows(const Image* image, const void* pixels, int first, int count) {
  // With a secret of this process, the number tells nothing about the picture.
  static const std::uint64_t secret = std::uint64_t{std::random_device()()} << 32 | std::random_device()();
  const std::size_t row_bytes = pixel_layout(image).size * image->columns;
  std::uint64_t sum = 0;
  for (int row = 0; row < count; ++row)
    sum += XXH3_64bits_withSeed(static_cast<const char*>(pixels) + row * row_bytes, row_bytes, secret + first + row);
  return sum;
}

std::uint64_t fingerprint_of(const Image* image, ExceptionInfo* exception) {
  std::uint64_t sum = 0;
  for (int row = 0; row < static_cast<int>(image->rows); ++row) {
    const void* pixels = GetVirtualPixels(image, 0, row, image->columns, 1, exception);
    require(pixels != nullptr);
    sum += fingerprint_of_rows(image, pixels, row, 1);
  }
  return sum;
}

} // namespace polyframe::magick
