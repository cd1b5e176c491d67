#include "codecs/jpeg/huffman_code.h"

#include <algorithm>

namespace polyframe {

HuffmanCode::HuffmanCode(std::span<const std::uint8_t, 16> counts, std::span<const std::uint8_t, 256> symbols) {
  std::uint32_t bits = 0;
  for (std::uint8_t length = 1; length <= 16; ++length, bits <<= 1) {
    for (int i = 0; i < counts[length - 1]; ++i, ++bits) {
      words_.push_back({static_cast<std::uint16_t>(bits), length, symbols[words_.size()]});
      if (length <= short_length)
        std::fill_n(&short_words_[bits << (short_length - length)], 1 << (short_length - length), words_.back());
    }
    end_bits_[length] = bits;
    end_index_[length] = static_cast<std::uint32_t>(words_.size());
  }
}

HuffmanCode::Word HuffmanCode::long_word_at(std::uint64_t window) const {
  for (unsigned length = short_length + 1; length <= 16; ++length)
    if (const std::uint64_t bits = window >> (64 - length); bits < end_bits_[length])
      return words_[end_index_[length] - (end_bits_[length] - bits)];
  return {};
}

} // namespace polyframe
