#pragma once

#include "codecs/jpeg/jpeg_guard.h"
#include "codecs/jpeg/jpeg_index.h"
#include "raster/raster.h"

namespace polyframe {

/// One pass of libjpeg down an image. Rows and columns are those of the reduced image.
class JpegDecoder : private jpeg_source_mgr, private jpeg_progress_mgr {
public:
  /// Decodes at least the columns of `region`.
  JpegDecoder(const JpegStream& stream, const Limits& limits, int scale, const Rect& region, const JpegStart& start,
              const Job& job);

  [[nodiscard]] int row() const { return first_row_ + static_cast<int>(codec_.output_scanline); }
  [[nodiscard]] bool can_continue_with(const Rect& region, int scale) const;
  [[nodiscard]] bool finished() const { return codec_.output_scanline == codec_.output_height; }

  /// Decodes the rows of `region` from `top` to `bottom`; `top` is at or below `row()`, and exact for the start.
  void read(const Rect& region, int top, int bottom, Destination& out, const Job& job);

  /// The most rows in a band.
  static constexpr int band_rows = 16;

private:
  void connect(bool from_restart);
  void read_chunk();
  void refill();
  void note_warning();
  [[nodiscard]] Destination::Rows scratch_rows();
  void read_rows(Destination::Rows into, int count);
  /// Passes over rows, at the cost of entropy decoding alone where the stream allows.
  void skip_to(int row, const Job& job);
  void check_end();
  [[nodiscard]] std::optional<std::string> warning_from_top(const Job& job) const;

  const JpegStream& stream_;
  Limits limits_;
  int scale_;
  int first_row_;
  bool has_lead_in_;
  bool has_uncounted_leftover_ = false;
  int first_column_ = 0;
  std::uint64_t position_;
  Bytes input_;
  std::size_t held_back_ = 0; ///< The bytes at the end of `input_` that libjpeg has not been given yet.
  Bytes scratch_;
  std::optional<std::string> warning_;
  const Job* job_;
  JpegGuard guard_;
  Decompressor codec_;
};

} // namespace polyframe
