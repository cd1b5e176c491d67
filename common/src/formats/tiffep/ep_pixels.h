#pragma once

#include "codecs/tiff/tiff_layout.h"
#include "formats/tiffep/ep_tree.h"

namespace polyframe::ep {

/// Decides for each IFD of one file how its pixels are decoded.
class PixelFinder {
public:
  PixelFinder(Reading& reading, std::span<const Node> nodes);

  /// Throws if the pixels cannot be decoded.
  [[nodiscard]] Image describe(const Node& node, bool main);
  /// For a file whose raw data no IFD describes.
  [[nodiscard]] Image describe_hidden_raw();

private:
  struct Blocks;

  [[nodiscard]] Blocks measure_blocks(const Node& node, const TiffLayout& layout);
  [[nodiscard]] std::optional<RawImage> camera_raw(const Blocks& blocks, bool needed);
  void spend_data(std::uint64_t bytes);

  Reading& reading_;
  bool single_raw_;
  unsigned raw_count_ = 0;
  std::uint64_t data_left_;
};

} // namespace polyframe::ep
