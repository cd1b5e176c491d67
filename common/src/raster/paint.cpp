#include <cstring>
#include <type_traits>

#if defined(__x86_64__)
#include <tmmintrin.h>
#endif

#include "polyframe/pixels.h"

namespace polyframe {
namespace {

std::uint8_t* address(const Canvas& canvas, int x, int y) {
  return static_cast<std::uint8_t*>(canvas.data) + (y - canvas.origin.y) * canvas.row_stride +
         (x - canvas.origin.x) * canvas.pixel_stride;
}

bool has_band_layout(const Canvas& canvas, PixelFormat format) {
  const Canvas packed = Canvas::packed(nullptr, 0, format);
  return canvas.sample == packed.sample && canvas.pixel_stride == packed.pixel_stride &&
         canvas.channel_offsets == packed.channel_offsets && !canvas.zero_offset;
}

template <Sample kind>
using SampleType =
    std::conditional_t<kind == Sample::u8, std::uint8_t, std::conditional_t<kind == Sample::u16, std::uint16_t, float>>;

template <Sample kind, class From>
SampleType<kind> convert(From sample) {
  using To = SampleType<kind>;
  if constexpr (std::is_floating_point_v<From>) {
    constexpr float white = kind == Sample::u8 ? 255 : kind == Sample::unit ? 1 : 65535;
    if constexpr (std::is_floating_point_v<To>)
      return sample * white;
    else
      return static_cast<To>(sample > 0 ? std::min(sample * white + 0.5F, white) : 0);
  } else if constexpr (kind == Sample::unit) {
    return static_cast<float>(sample) / (sizeof(From) == 1 ? 255 : 65535);
  } else if constexpr (kind == Sample::u8) {
    return static_cast<To>(sizeof(From) == 1 ? sample : (sample + 128) / 257);
  } else {
    return static_cast<To>(sizeof(From) == 1 ? sample * 257 : sample);
  }
}

template <class From, Sample kind>
void paint_samples(const std::uint8_t* from, int channels, std::uint8_t* to, int count, const Canvas& canvas) {
  using To = SampleType<kind>;
  const std::ptrdiff_t stride = canvas.pixel_stride;
  for (int channel = 0; channel < 3; ++channel)
    if (const auto offset = canvas.channel_offsets[channel])
      for (int x = 0; x < count; ++x) {
        From sample = 0;
        std::memcpy(&sample, from + (x * channels + channel % channels) * sizeof sample, sizeof sample);
        const To converted = convert<kind>(sample);
        std::memcpy(to + x * stride + *offset, &converted, sizeof converted);
      }
  if (const auto offset = canvas.zero_offset)
    for (int x = 0; x < count; ++x)
      std::memset(to + x * stride + *offset, 0, sizeof(To));
}

template <class From>
auto painter_for(Sample sample) {
  if (sample == Sample::f32 || sample == Sample::unit)
    return sample == Sample::f32 ? paint_samples<From, Sample::f32> : paint_samples<From, Sample::unit>;
  return sample == Sample::u8 ? paint_samples<From, Sample::u8> : paint_samples<From, Sample::u16>;
}

#if defined(__x86_64__)

/// Most layouts only move bytes: 8 bits widen to 16 by doubling the byte.
class Shuffle {
public:
  Shuffle(const Canvas& canvas, PixelFormat format)
      : from_bytes_(static_cast<int>(format.pixel_bytes())), to_bytes_(static_cast<int>(canvas.pixel_stride)) {
    const int from_size = format.bits / 8;
    const int to_size = canvas.sample == Sample::u8 ? 1 : 2;
    if (canvas.sample == Sample::f32 || canvas.sample == Sample::unit || from_size > to_size ||
        canvas.pixel_stride < 1 || canvas.pixel_stride > 8 || !__builtin_cpu_supports("ssse3"))
      return;
    pixels_ = 16 / std::max(from_bytes_, to_bytes_);
    const bool planar = to_bytes_ == to_size;
    std::uint32_t covered = 0;
    for (int channel = 0; channel < 4; ++channel) {
      const auto offset = channel < 3 ? canvas.channel_offsets[channel] : canvas.zero_offset;
      if (!offset)
        continue;
      const std::ptrdiff_t within = planar ? 0 : *offset;
      if (within < 0 || within + to_size > to_bytes_) {
        pass_count_ = 0;
        return;
      }
      if (planar || pass_count_ == 0)
        passes_[pass_count_++].offset = *offset - within;
      for (int i = 0; i < pixels_ * to_size; ++i) {
        const int source = i / to_size * from_bytes_ + channel % format.channels * from_size + i % to_size % from_size;
        passes_[pass_count_ - 1].mask[i / to_size * to_bytes_ + within + i % to_size] =
            static_cast<std::int8_t>(channel < 3 ? source : -1);
      }
      covered |= ((1U << to_size) - 1) << within;
    }
    if (covered != (1U << to_bytes_) - 1) // The other bytes of a pixel are the host's.
      pass_count_ = 0;
  }

  /// Paints the pixels whose 16-byte loads and stores stay within the row, and returns their count.
  __attribute__((target("ssse3"))) int paint(const std::uint8_t* from, std::uint8_t* to, int count) const {
    if (pass_count_ == 0)
      return 0;
    const int narrower = std::min(from_bytes_, to_bytes_);
    const int steps = std::max(0, (count - (15 + narrower) / narrower + pixels_) / pixels_);
    const std::ptrdiff_t from_step = pixels_ * from_bytes_;
    const std::ptrdiff_t to_step = pixels_ * to_bytes_;
    for (int pass = 0; pass < pass_count_; ++pass) {
      const __m128i mask = _mm_loadu_si128(reinterpret_cast<const __m128i*>(passes_[pass].mask.data()));
      std::uint8_t* into = to + passes_[pass].offset;
      for (int i = 0; i < steps; ++i)
        _mm_storeu_si128(
            reinterpret_cast<__m128i*>(into + i * to_step),
            _mm_shuffle_epi8(_mm_loadu_si128(reinterpret_cast<const __m128i*>(from + i * from_step)), mask));
    }
    return steps * pixels_;
  }

private:
  struct Pass {
    std::ptrdiff_t offset = 0;
    std::array<std::int8_t, 16> mask{};
  };

  int from_bytes_;
  int to_bytes_;
  int pixels_ = 0;
  std::array<Pass, 4> passes_;
  int pass_count_ = 0;
};

#else

struct Shuffle {
  Shuffle(const Canvas&, PixelFormat) {}
  int paint(const std::uint8_t*, std::uint8_t*, int) const { return 0; }
};

#endif

} // namespace

Canvas Canvas::packed(void* data, int width, PixelFormat format) {
  Canvas canvas{data, {}, sample_of(format), format.pixel_bytes(), width * format.pixel_bytes()};
  for (int channel = 0; channel < format.channels; ++channel)
    canvas.channel_offsets[channel] = channel * format.bits / 8;
  return canvas;
}

Destination::Rows CanvasDestination::lend(const Rect& area, PixelFormat format) {
  return has_band_layout(canvas_, format) ? Rows{address(canvas_, area.x, area.y), canvas_.row_stride} : Rows{};
}

void paint(const Band& band, const Canvas& canvas) noexcept {
  const Rect& area = band.area;
  const std::ptrdiff_t pixel_bytes = band.format.pixel_bytes();
  if (has_band_layout(canvas, band.format)) {
    for (int y = 0; y < area.height; ++y)
      if (std::uint8_t* to = address(canvas, area.x, area.y + y); to != band.row(y))
        std::memcpy(to, band.row(y), area.width * pixel_bytes);
    return;
  }
  const Shuffle shuffle(canvas, band.format);
  const auto paint_rest = band.format.bits == 8    ? painter_for<std::uint8_t>(canvas.sample)
                          : band.format.bits == 16 ? painter_for<std::uint16_t>(canvas.sample)
                                                   : painter_for<float>(canvas.sample);
  for (int y = 0; y < area.height; ++y) {
    const int done = shuffle.paint(band.row(y), address(canvas, area.x, area.y + y), area.width);
    if (done < area.width)
      paint_rest(band.row(y) + done * pixel_bytes, band.format.channels, address(canvas, area.x + done, area.y + y),
                 area.width - done, canvas);
  }
}

} // namespace polyframe
