#pragma once

#include "formats/tiffep/ep_raw.h"

namespace polyframe::ep {

/// Decides for each IFD of one file how its pixels are decoded.
class PixelFinder {
public:
  struct Found {
    Image image;
    std::optional<RawFrame> raw;
  };

  PixelFinder(Reading& reading, std::span<const Node> nodes);

  /// Throws if the pixels cannot be decoded.
  [[nodiscard]] Found describe(const Node& node, bool main);
  /// For a file whose raw data no IFD describes.
  [[nodiscard]] Found describe_hidden_raw();

private:
  [[nodiscard]] Blocks measure_blocks(const Node& node, const TiffLayout& layout);
  void spend_data(std::uint64_t bytes);

  Reading& reading_;
  RawFinder raw_finder_;
  std::uint64_t data_left_;
};

} // namespace polyframe::ep
