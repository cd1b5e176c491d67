#include "read/pixel_cache.h"

#include <algorithm>
#include <utility>

#include "fingerprint.h"

namespace polyframe::magick {
namespace {

static_assert(MAGICKCORE_QUANTUM_DEPTH == 16 || (MAGICKCORE_QUANTUM_DEPTH == 8 && sizeof(Quantum) == 1),
              "Polyframe needs a Q8, Q16 or Q16-HDRI build of ImageMagick");
constexpr Sample quantum = sizeof(Quantum) == 1 ? Sample::u8 : sizeof(Quantum) == 2 ? Sample::u16 : Sample::f32;

/// Streaming is for images that should not be in memory whole, but raw data is developed anew for every strip.
constexpr std::ptrdiff_t stream_strip_bytes = 128 << 20;

Canvas canvas_of(const Image* image, void* pixels, const Rect& area) {
  const PixelLayout layout = pixel_layout(image);
  Canvas canvas{pixels, {area.x, area.y}, quantum, layout.size, layout.size * area.width};
  for (std::size_t colour = 0; colour < layout.colours.size(); ++colour)
    if (layout.colours[colour] >= 0)
      canvas.channel_offsets[colour] = layout.colours[colour];
  if (layout.opacity >= 0)
    canvas.zero_offset = layout.opacity;
  return canvas;
}

bool is_clipped(const Band& band) {
  if (host_has_hdri || sample_of(band.format) != Sample::unit)
    return false;
  for (int y = 0; y < band.area.height; ++y) {
    const auto* row = reinterpret_cast<const float*>(band.row(y));
    if (std::any_of(row, row + band.area.width * band.format.channels, [](float light) { return light > 1.001F; }))
      return true;
  }
  return false;
}

void warn_of_clipping(DecodeResult& result) {
  result.warning = (result.warning ? *result.warning + "; " : "") +
                   "highlights are clipped, because this ImageMagick is built without HDRI; mpo:transfer=pq keeps them";
}

/// Returns the pixels as the cache has them, or null.
const void* store(Image* image, const Band& band, ExceptionInfo* exception) {
  const Rect& area = band.area;
  void* pixels = QueueAuthenticPixels(image, area.x, area.y, area.width, area.height, exception);
  if (!pixels)
    return nullptr;
  paint(band, canvas_of(image, pixels, area));
  return SyncAuthenticPixels(image, exception) ? pixels : nullptr;
}

} // namespace

CacheDestination::CacheDestination(Image* image, bool with_fingerprint, ExceptionInfo* exception)
    : image_(image), with_fingerprint_(with_fingerprint), exception_(exception) {
  const CacheType type = GetImagePixelCacheType(image);
  if (type != MemoryCache && type != MapCache)
    return;
  void* pixels = QueueAuthenticPixels(image, 0, 0, image->columns, image->rows, exception);
  require(pixels != nullptr);
  const Size size{static_cast<int>(image->columns), static_cast<int>(image->rows)};
  whole_ = canvas_of(image, pixels, Rect::of(size));
  if (type == MemoryCache)
    prepare_to_fill(pixels, whole_->row_stride * image->rows);
}

void CacheDestination::put(const Band& band) {
  if (!clipped_ && is_clipped(band))
    clipped_ = true;
  if (whole_) {
    paint(band, *whole_);
    return add_to_fingerprint(static_cast<const char*>(whole_->data) + band.area.y * whole_->row_stride, band.area);
  }
  // The staging buffer counts against no limit, and stays as large as the largest piece.
  constexpr int rows_at_once = 16;
  const std::scoped_lock lock(mutex_);
  for (int row = 0; row < band.area.height && !failed_; row += rows_at_once) {
    const Rect area{band.area.x, band.area.y + row, band.area.width, std::min(rows_at_once, band.area.height - row)};
    const void* pixels = store(image_, {band.row(row), band.row_stride, area, band.format}, exception_);
    failed_ = pixels == nullptr;
    add_to_fingerprint(pixels, area);
  }
}

void CacheDestination::add_to_fingerprint(const void* pixels, const Rect& area) {
  if (with_fingerprint_ && pixels && std::cmp_equal(area.width, image_->columns))
    fingerprint_ += fingerprint_of_rows(image_, pixels, area.y, area.height);
}

void CacheDestination::finish(DecodeResult& result) {
  if (clipped_)
    warn_of_clipping(result);
  require(whole_ ? SyncAuthenticPixels(image_, exception_) != MagickFalse : !failed_);
}

DecodeResult stream_frame(const Job& job, Image* image, const File& file, std::size_t index, int scale,
                          const Control& control) {
  const Frame& frame = file.frames()[index];
  const Size size = frame.size.reduced(scale);
  const std::ptrdiff_t row_bytes = frame.pixels.pixel_bytes() * size.width;
  const auto strip_rows = static_cast<int>(std::clamp<std::ptrdiff_t>(stream_strip_bytes / row_bytes, 1, size.height));
  Bytes strip(row_bytes * strip_rows);
  CanvasDestination destination(Canvas::packed(strip.data(), size.width, frame.pixels));

  DecodeResult result;
  bool clipped = false;
  for (int top = 0; top < size.height; top += strip_rows) {
    const Rect area{0, top, size.width, std::min(strip_rows, size.height - top)};
    if (auto warning = file.decode(index, area, scale, destination, control))
      result.warning = std::move(warning);
    clipped = clipped || is_clipped({strip.data(), row_bytes, area, frame.pixels});
    for (int row = 0; row < area.height; ++row)
      if (!store(image, {&strip[row * row_bytes], row_bytes, {0, top + row, size.width, 1}, frame.pixels},
                 job.exception))
        throw Error(ErrorKind::cancelled, "the stream handler took no more rows");
  }
  if (clipped)
    warn_of_clipping(result);
  return result;
}

} // namespace polyframe::magick
