#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "polyframe/geometry.h"

namespace polyframe {

struct PixelFormat {
  int channels = 3; ///< 1 (grey) or 3 (RGB).
  int bits = 8;     ///< 8; 16 in the machine's byte order; or 32 for floats, with white at 1 and no upper end.

  [[nodiscard]] constexpr std::ptrdiff_t pixel_bytes() const { return std::ptrdiff_t{channels} * (bits / 8); }
  bool operator==(const PixelFormat&) const = default;
};

/// A few decoded rows, interleaved, valid during one call.
struct Band {
  const std::uint8_t* data = nullptr;
  std::ptrdiff_t row_stride = 0;
  Rect area; ///< Counted from the top left of the requested region.
  PixelFormat format;

  [[nodiscard]] const std::uint8_t* row(int index) const { return data + index * row_stride; }
};

/// Receives each pixel of a region once, in bands that need not span its width.
/// Bands arrive in any order, and from several threads at once unless `Control::threads` is 1.
class Destination {
public:
  Destination() = default;
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  virtual ~Destination() = default;

  virtual void put(const Band& band) = 0;

  struct Rows {
    std::uint8_t* data = nullptr;
    std::ptrdiff_t stride = 0;
  };
  /// May lend the memory where `area` belongs, if it has the layout of a band. A decoder that uses it saves a copy,
  /// and still calls `put` with a band that points there.
  [[nodiscard]] virtual Rows lend(const Rect& /*area*/, PixelFormat /*format*/) { return {}; }
};

enum class Sample {
  u8,
  u16,
  f32,  ///< With white at 65535.
  unit, ///< A float with white at 1.
};

/// The kind that a band of this format holds.
[[nodiscard]] constexpr Sample sample_of(PixelFormat format) {
  return format.bits == 8 ? Sample::u8 : format.bits == 16 ? Sample::u16 : Sample::unit;
}

/// A host's memory layout. Strides and offsets are in bytes and may be negative.
struct Canvas {
  void* data = nullptr; ///< The pixel at `origin`.
  Point origin;
  Sample sample = Sample::u8;
  std::ptrdiff_t pixel_stride = 0;
  std::ptrdiff_t row_stride = 0;
  /// Where red, green and blue go, from the pixel's address. Grey goes to each one that is set.
  std::array<std::optional<std::ptrdiff_t>, 3> channel_offsets;
  /// A further sample that is set to 0, such as an opacity.
  std::optional<std::ptrdiff_t> zero_offset;

  /// Interleaved rows of `width` pixels with no padding.
  [[nodiscard]] static Canvas packed(void* data, int width, PixelFormat format);
};

/// Copies a band to its place on a canvas, scaling samples to the canvas's depth. Integers clip floats at white.
void paint(const Band& band, const Canvas& canvas) noexcept;

class CanvasDestination final : public Destination {
public:
  explicit CanvasDestination(const Canvas& canvas) : canvas_(canvas) {}
  void put(const Band& band) override { paint(band, canvas_); }
  [[nodiscard]] Rows lend(const Rect& area, PixelFormat format) override;

private:
  Canvas canvas_;
};

/// Prepares large, fresh memory that is about to be filled, so that it takes fewer page faults.
void prepare_to_fill(void* data, std::size_t bytes) noexcept;

} // namespace polyframe
