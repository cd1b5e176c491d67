#pragma once

#include "codecs/jpeg/huffman_code.h"
#include "codecs/jpeg/jpeg_stream.h"

namespace polyframe {

/// Each component's last DC coefficient, which the next is coded against. libjpeg too uses only the low 16 bits.
using DcValues = std::array<std::uint16_t, 4>;

/// How the MCUs of a single-scan image are coded.
struct McuCoding {
  /// Throws what a decoder throws for the same header.
  explicit McuCoding(const JpegStream& stream);

  struct Block {
    std::size_t component; ///< Into `DcValues`.
    std::size_t dc;        ///< Into `dc_codes`.
    std::size_t ac;        ///< Into `ac_codes`.
  };

  std::vector<Block> blocks;
  std::vector<HuffmanCode> dc_codes;
  std::vector<HuffmanCode> ac_codes;
};

/// Whether an AC symbol ends its block. libjpeg takes every run without a value so, but that of 16 zeros.
[[nodiscard]] constexpr bool ends_block(std::uint8_t symbol) {
  return (symbol & 15) == 0 && symbol != 0xF0;
}

/// How many coefficients any other AC symbol stands for.
[[nodiscard]] constexpr unsigned coefficients_of(std::uint8_t symbol) {
  return (symbol >> 4) + 1U;
}

} // namespace polyframe
