#pragma once

#include "codecs/jpeg/jpeg_guard.h"
#include "codecs/jpeg/jpeg_stream.h"
#include "raster/raster.h"

namespace polyframe {

/// One pass of libjpeg down an image. Rows and columns are those of the reduced image.
class JpegDecoder : private jpeg_source_mgr, private jpeg_progress_mgr {
public:
  /// Starts at `restart`, or else at the top, and decodes at least the columns of `region`.
  JpegDecoder(const JpegStream& stream, const Limits& limits, int scale, const Rect& region,
              std::optional<RestartPoint> restart, const Job& job);

  [[nodiscard]] int row() const { return first_row_ + static_cast<int>(codec_.output_scanline); }
  [[nodiscard]] bool can_continue_with(const Rect& region, int scale) const;
  [[nodiscard]] bool finished() const { return codec_.output_scanline == codec_.output_height; }

  /// Passes over rows, at the cost of entropy decoding alone where the stream allows.
  void skip_to(int row, const Job& job);
  /// Decodes the rows of `region` from `top` to `bottom`; `top` is at or below `row()`.
  void read(const Rect& region, int top, int bottom, Destination& out, const Job& job);

  /// The most rows in a band.
  static constexpr int band_rows = 16;

private:
  struct Codec : jpeg_decompress_struct {
    Codec() : jpeg_decompress_struct{} {}
    Codec(const Codec&) = delete;
    ~Codec() { jpeg_destroy_decompress(this); }
  };

  void connect(bool from_restart);
  void refill();
  void note_warning();
  [[nodiscard]] Destination::Rows scratch_rows();
  void read_rows(Destination::Rows into, int count);
  void check_end();

  const JpegStream& stream_;
  Limits limits_;
  int scale_;
  int first_row_;
  int first_column_ = 0;
  std::uint64_t position_;
  Bytes input_;
  Bytes scratch_;
  std::optional<std::string> warning_;
  const Job* job_;
  JpegGuard guard_;
  Codec codec_;
};

} // namespace polyframe
