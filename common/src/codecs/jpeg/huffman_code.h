#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace polyframe {

/// One Huffman table of a JPEG image. A window holds the bits that come next, from its highest bit down.
class HuffmanCode {
public:
  struct Word {
    std::uint16_t bits = 0;
    std::uint8_t length = 0; ///< 0 for no word.
    std::uint8_t symbol = 0;

    /// How many bits of a value follow the word.
    [[nodiscard]] unsigned value_length() const { return symbol & 15U; }
    [[nodiscard]] unsigned whole_length() const { return length + value_length(); }
  };

  /// As in a DHT segment: how many words have each length from 1 to 16, and their symbols. The table must be valid.
  HuffmanCode(std::span<const std::uint8_t, 16> counts, std::span<const std::uint8_t, 256> symbols);

  /// The shortest come first.
  [[nodiscard]] const std::vector<Word>& words() const { return words_; }
  [[nodiscard]] Word word_at(std::uint64_t window) const {
    const Word word = short_words_[window >> (64 - short_length)];
    return word.length != 0 ? word : long_word_at(window);
  }

private:
  static constexpr unsigned short_length = 9;

  [[nodiscard]] Word long_word_at(std::uint64_t window) const;

  std::vector<Word> words_;
  std::array<Word, 1 << short_length> short_words_{};
  /// For each length: the first bits that are no word of it, and where its words end in `words_`.
  std::array<std::uint32_t, 17> end_bits_{};
  std::array<std::uint32_t, 17> end_index_{};
};

} // namespace polyframe
