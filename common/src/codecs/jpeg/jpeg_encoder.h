#pragma once

#include "raster/bands.h"

namespace polyframe {

/// How coefficients become bytes. No choice here changes a pixel.
struct EntropyCoding {
  bool optimized = false; ///< Huffman tables made for the image, in place of the standard ones that Exif asks for.
  bool progressive = false;
};

/// A JPEG with no APP segment.
[[nodiscard]] Bytes encode_jpeg(const Bands& pixels, int quality, Sampling sampling, Progress* progress = nullptr,
                                Dct dct = Dct::accurate, EntropyCoding coding = {});

/// The same coefficients under another entropy coding, with no APP segment but Adobe's word on the colour space.
[[nodiscard]] Bytes recode_jpeg(std::span<const std::uint8_t> jpeg, EntropyCoding coding);

} // namespace polyframe
