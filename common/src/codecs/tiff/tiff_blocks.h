#pragma once

#include "codecs/tiff/tiff_reader.h"

namespace polyframe {

/// Turns the strips or tiles of one IFD into interleaved grey or RGB. For one thread.
class TiffBlocks {
public:
  TiffBlocks(const TiffLayout& layout, const Limits& limits);

  /// A tile, a strip, or a few rows of a very large strip.
  [[nodiscard]] Size block_size() const { return block_; }
  /// If so, blocks are cheap only in order.
  [[nodiscard]] bool reads_by_rows() const { return by_rows_; }

  struct Outcome {
    bool readable = true; ///< If not, the pixels are black.
    std::string complaint;
  };
  /// Fills `pixels()` with the block whose top left is `corner`.
  Outcome read(Point corner);
  [[nodiscard]] const PixelBuffer& pixels() const { return *pixels_; }

private:
  [[nodiscard]] bool fetch(Point corner, int plane, int rows, std::uint8_t* into, std::size_t size);
  [[nodiscard]] bool read_samples(Point corner, int rows);
  [[nodiscard]] bool read_subsampled(Point corner, int rows);
  void prepare_ycbcr();
  void ycbcr_to_rgb(int rows);

  const TiffLayout& layout_;
  TiffReader reader_;
  Size block_;
  bool by_rows_ = false;
  int next_row_ = 0;
  Bytes stored_;
  std::optional<PixelBuffer> pixels_;
  std::vector<std::max_align_t> ycbcr_tables_;
};

} // namespace polyframe
