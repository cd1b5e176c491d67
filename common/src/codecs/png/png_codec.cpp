#include "codecs/png/png_codec.h"

#include <bit>
#include <cstdio>

#include <png.h>

#include "io/budget.h"
#include "io/byte_view.h"
#include "io/text.h"

namespace polyframe {
namespace {

/// Keeps libpng's `longjmp` within `run`, and its words off the host's terminal.
class PngSession {
public:
  enum class Direction { reading, writing };

  PngSession(Direction direction, Bytes data) : direction_(direction), data_(std::move(data)) {
    const auto create = direction == Direction::reading ? png_create_read_struct : png_create_write_struct;
    png_ = create(PNG_LIBPNG_VER_STRING, this, on_error, [](png_structp, png_const_charp) {});
    info_ = png_create_info_struct(png_);
    if (info_ == nullptr) {
      destroy();
      throw std::bad_alloc();
    }
    if (direction == Direction::reading)
      png_set_read_fn(png_, this, on_read);
    else
      png_set_write_fn(png_, this, on_write, [](png_structp) {});
  }
  PngSession(const PngSession&) = delete;
  PngSession& operator=(const PngSession&) = delete;
  ~PngSession() { destroy(); }

  /// `call` must own nothing that needs a destructor.
  template <class Call>
  void run(const Call& call) {
    if (setjmp(png_jmpbuf(png_)) != 0)
      throw Error(direction_ == Direction::reading ? ErrorKind::damaged : ErrorKind::limit,
                  concat("the PNG image fails: ", clean_text(complaint_.data())));
    call(png_, info_);
  }

  [[nodiscard]] Bytes take_data() { return std::move(data_); }

private:
  void destroy() {
    if (direction_ == Direction::reading)
      png_destroy_read_struct(&png_, &info_, nullptr);
    else
      png_destroy_write_struct(&png_, &info_);
  }

  static void on_error(png_structp png, png_const_charp text) {
    auto& complaint = static_cast<PngSession*>(png_get_error_ptr(png))->complaint_;
    std::snprintf(complaint.data(), complaint.size(), "%s", text);
    png_longjmp(png, 1);
  }

  static void on_read(png_structp png, png_bytep into, std::size_t count) {
    auto& self = *static_cast<PngSession*>(png_get_io_ptr(png));
    if (count > self.data_.size() - self.position_)
      png_error(png, "it is cut off");
    std::copy_n(self.data_.data() + self.position_, count, into);
    self.position_ += count;
  }

  static void on_write(png_structp png, png_bytep bytes, std::size_t count) {
    try {
      return append(static_cast<PngSession*>(png_get_io_ptr(png))->data_, {bytes, count});
    } catch (const std::bad_alloc&) { // NOLINT(bugprone-empty-catch): `longjmp` must not leave a handler.
    }
    png_error(png, "out of memory");
  }

  Direction direction_;
  Bytes data_;
  std::size_t position_ = 0;
  std::array<char, 200> complaint_{};
  png_structp png_ = nullptr;
  png_infop info_ = nullptr;
};

class PngRaster final : public FullSizeRaster {
public:
  PngRaster(SourcePtr source, Size size, PixelFormat format)
      : FullSizeRaster(size, format), source_(std::move(source)) {}

protected:
  void decode_full(const Rect& region, Destination& out, const Job& job) const override {
    PngSession session(PngSession::Direction::reading, read_some(*source_, {0, source_->size()}));
    int passes = 1;
    std::size_t row_bytes = 0;
    session.run([&](png_structp png, png_infop info) {
      // Text and profiles are of no use here, and may inflate to gigabytes.
      png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
      png_read_info(png, info);
      png_set_expand(png);
      png_set_strip_alpha(png);
      if (std::endian::native == std::endian::little)
        png_set_swap(png);
      passes = png_set_interlace_handling(png);
      png_read_update_info(png, info);
      row_bytes = png_get_rowbytes(png, info);
    });
    // Only an interlaced image needs the rows above the region to stay.
    const PixelBuffer rows({size().width, passes > 1 ? size().height : 1}, format());
    if (row_bytes != static_cast<std::size_t>(rows.stride()))
      throw Error(ErrorKind::damaged, "the PNG image has changed since it was opened");
    for (int pass = 1; pass <= passes; ++pass)
      for (int y = 0; y < (pass < passes ? size().height : region.bottom()); ++y) {
        const int place = passes > 1 ? y : 0;
        session.run([&](png_structp png, png_infop) { png_read_row(png, rows.row(place), nullptr); });
        job.check_cancel();
        if (pass == passes && y >= region.y)
          out.put(rows.band({region.x, place, region.width, 1}, {0, y - region.y}));
      }
  }

private:
  SourcePtr source_;
};

} // namespace

RasterPtr png_raster(SourcePtr source, const Limits& limits) {
  const Bytes bytes = read_all(*source, {12, 14}, "the PNG header");
  const ByteView header(bytes);
  const Size size{header.s32(4), header.s32(8)};
  if (!header.text().starts_with("IHDR") || size.width < 1 || size.height < 1)
    throw Error(ErrorKind::damaged, "the PNG header is corrupt");
  enforce_pixels(limits, size.width, size.height);
  // Deflate packs 1,032 bytes into one at best, and a pixel takes a bit at least.
  if (static_cast<std::uint64_t>(size.area()) > 8 * 1032 * source->size())
    throw Error(ErrorKind::damaged, concat(source->size(), " bytes of PNG cannot hold ", size, " pixels"));
  const PixelFormat format{(header.u8(13) & PNG_COLOR_MASK_COLOR) != 0 ? 3 : 1, header.u8(12) == 16 ? 16 : 8};
  return std::make_shared<PngRaster>(std::move(source), size, format);
}

Bytes encode_png(const PixelBuffer& pixels, std::span<const PngChunk> chunks) {
  PngSession session(PngSession::Direction::writing, {});
  session.run([&](png_structp png, png_infop info) {
    png_set_IHDR(png, info, pixels.size().width, pixels.size().height, pixels.format().bits,
                 pixels.format().channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_compression_level(png, 4); // Of a photograph, 6 saves a few percent in three times as long.
    png_write_info(png, info);
    for (const PngChunk& chunk : chunks)
      png_write_chunk(png, reinterpret_cast<png_const_bytep>(chunk.name.data()), chunk.data.data(), chunk.data.size());
    if (std::endian::native == std::endian::little)
      png_set_swap(png);
    for (int y = 0; y < pixels.size().height; ++y)
      png_write_row(png, pixels.row(y));
    png_write_end(png, nullptr);
  });
  return session.take_data();
}

} // namespace polyframe
