#pragma once

#include "codecs/jpeg/mcu_coding.h"

namespace polyframe {

/// A place in coded data between two MCUs, with all that a decoder knows there.
struct McuMark {
  std::uint64_t bit = 0;  ///< Counts from the start of the source.
  std::uint32_t mcus = 0; ///< How many lie before it.
  DcValues dc{};
  std::uint8_t byte = 0; ///< The one that holds `bit`.
};

/// What the scan of a piece of coded data found. MCUs and DC values count from the first mark.
struct ScannedPiece {
  /// The first lies at or just behind the piece's start, and the last likewise at its end, unless `is_cut_short`.
  std::vector<McuMark> marks;
  /// By a marker, the end of the data, or bits that are no code.
  bool is_cut_short = false;
};

/// Follows the Huffman codes of a scan without restart markers, as libjpeg would, but keeps only the DC values.
class McuScanner {
public:
  /// Leaves a mark every `spacing` MCUs.
  McuScanner(const JpegStream& stream, std::uint32_t spacing);

  [[nodiscard]] const McuCoding& coding() const { return coding_; }

  /// From an MCU that starts at `bit`, to the first that starts in or behind the byte `end`.
  [[nodiscard]] ScannedPiece scan_from(std::uint64_t bit, std::uint64_t end) const;
  /// Starts a little before `piece`, as Huffman codes soon fall into step by themselves. The result is right only if
  /// its first mark is where the piece before it ends.
  [[nodiscard]] ScannedPiece scan_blindly(Extent piece) const;

private:
  class Data;

  /// All the AC words that begin a window of `step_length` bits, up to the end of the block.
  struct Step {
    std::uint8_t length = 0;
    std::uint8_t coefficients = 0; ///< Below 64, plus `step_ends_block`; or 64 if no word is that short.
  };
  static constexpr unsigned step_length = 12;
  static constexpr unsigned step_ends_block = 128;
  using Steps = std::array<Step, 1 << step_length>;

  [[nodiscard]] static Steps steps_of(const HuffmanCode& code);
  /// False, with `bit` at them, for bits that are no code.
  [[nodiscard]] bool pass_mcu(const Data& data, std::size_t& bit, DcValues& dc) const;
  [[nodiscard]] ScannedPiece scan(const Data& data, std::size_t bit, std::size_t end) const;

  const JpegStream& stream_;
  std::uint32_t spacing_;
  McuCoding coding_;
  std::vector<Steps> steps_; ///< For each of the AC codes.
};

} // namespace polyframe
