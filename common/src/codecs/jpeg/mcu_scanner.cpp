#include "codecs/jpeg/mcu_scanner.h"

#include <algorithm>
#include <cstring>

namespace polyframe {
namespace {

/// In bytes: ten blocks of 64 words and values, of 16 and 15 bits.
constexpr std::size_t longest_mcu = 10 * 64 * 31 / 8;
/// In bytes. A blind scan that is not in step by then is only done again.
constexpr std::uint64_t blind_run_up = 2048;

/// The DC difference whose word begins `window`.
std::uint16_t dc_difference(std::uint64_t window, HuffmanCode::Word word) {
  const std::uint64_t from_value = window << word.length;
  const std::uint64_t value = from_value >> 1 >> (63 - word.value_length());
  const std::uint64_t is_negative = ~from_value >> 63;
  return static_cast<std::uint16_t>(value + is_negative - (is_negative << word.value_length()));
}

} // namespace

/// Coded data up to the first marker, without the zeros that follow each FF. An MCU that starts in it can be read
/// without a check.
class McuScanner::Data {
public:
  /// Has all of the MCUs that start before `end`.
  Data(const JpegStream& stream, std::uint64_t start, std::uint64_t end) : start_(start) {
    const auto wanted =
        static_cast<std::size_t>(std::max(start, std::min(end + 2 * longest_mcu + 2, stream.end)) - start);
    bytes_ = std::make_unique_for_overwrite<std::uint8_t[]>(wanted + padding);
    const std::size_t count = wanted == 0 ? 0 : stream.source->read(start, {bytes_.get(), wanted});
    for (std::size_t from = 0; from < count;) {
      const auto* found = static_cast<const std::uint8_t*>(std::memchr(&bytes_[from], 0xFF, count - from));
      const std::size_t at = found != nullptr ? found - bytes_.get() : count;
      const bool is_stuffed = at + 1 < count && bytes_[at + 1] == 0;
      const std::size_t length = at - from + (is_stuffed ? 1 : 0);
      std::memmove(&bytes_[size_], &bytes_[from], length);
      size_ += length;
      if (!is_stuffed)
        break;
      stuffed_.push_back(size_ - 1);
      from = at + 2;
    }
    std::fill_n(&bytes_[size_], padding, 0);
  }

  [[nodiscard]] std::size_t bit_count() const { return 8 * size_; }

  /// At least 57 bits from `bit` on.
  [[nodiscard]] std::uint64_t window(std::size_t bit) const {
    const std::uint8_t* const at = bytes_.get() + bit / 8;
    const auto byte = [at](int i) { return std::uint64_t{at[i]} << (56 - 8 * i); };
    return (byte(0) | byte(1) | byte(2) | byte(3) | byte(4) | byte(5) | byte(6) | byte(7)) << bit % 8;
  }

  /// The first bit that lies in or behind the source's byte `offset`.
  [[nodiscard]] std::size_t bit_at(std::uint64_t offset) const {
    auto index = static_cast<std::size_t>(std::max(offset, start_) - start_);
    for (auto ff = stuffed_.begin(); ff != stuffed_.end() && *ff + 1 < index; ++ff)
      --index;
    return 8 * index;
  }

  [[nodiscard]] McuMark mark(std::size_t bit, std::uint32_t mcus, const DcValues& dc) const {
    const std::size_t zeros = std::ranges::lower_bound(stuffed_, bit / 8) - stuffed_.begin();
    return {8 * (start_ + zeros) + bit, mcus, dc, bytes_[bit / 8]};
  }

private:
  static constexpr std::size_t padding = longest_mcu + 16;

  std::uint64_t start_;
  std::unique_ptr<std::uint8_t[]> bytes_;
  std::size_t size_ = 0;
  std::vector<std::size_t> stuffed_; ///< The bytes that a zero followed.
};

McuScanner::McuScanner(const JpegStream& stream, std::uint32_t spacing)
    : stream_(stream), spacing_(spacing), coding_(stream) {
  steps_.reserve(coding_.ac_codes.size());
  for (const HuffmanCode& code : coding_.ac_codes)
    steps_.push_back(steps_of(code));
}

McuScanner::Steps McuScanner::steps_of(const HuffmanCode& code) {
  Steps steps;
  for (std::uint64_t bits = 0; bits < steps.size(); ++bits) {
    unsigned length = 0;
    unsigned coefficients = 0;
    while (length < step_length && coefficients < 64 - 16) {
      const HuffmanCode::Word word = code.word_at(bits << (64 - step_length) << length);
      if (word.length == 0 || length + word.length > step_length)
        break;
      length += word.whole_length();
      coefficients += ends_block(word.symbol) ? step_ends_block : coefficients_of(word.symbol);
    }
    steps[bits] = {static_cast<std::uint8_t>(length), static_cast<std::uint8_t>(length == 0 ? 64 : coefficients)};
  }
  return steps;
}

inline bool McuScanner::pass_mcu(const Data& data, std::size_t& bit, DcValues& dc) const {
  // Each window is shifted out of one that was loaded a step earlier, so that no step waits for two loads in a row.
  std::uint64_t window = data.window(bit);
  const auto pass = [&](unsigned length) {
    window = data.window(bit) << length;
    bit += length;
  };
  for (const McuCoding::Block& block : coding_.blocks) {
    const HuffmanCode::Word first = coding_.dc_codes[block.dc].word_at(window);
    if (first.length == 0)
      return false;
    dc[block.component] += dc_difference(data.window(bit), first);
    pass(first.whole_length());

    const Steps& steps = steps_[block.ac];
    for (unsigned done = 1; done < 64;) {
      Step step;
      for (; done + (step = steps[window >> (64 - step_length)]).coefficients < 64; done += step.coefficients)
        pass(step.length);
      if ((done + step.coefficients) % step_ends_block < 64) {
        pass(step.length);
        break;
      }
      // The word is long, or the block may be full before the step's last word.
      const HuffmanCode::Word word = coding_.ac_codes[block.ac].word_at(window);
      if (word.length == 0)
        return false;
      pass(word.whole_length());
      done += ends_block(word.symbol) ? 64 : coefficients_of(word.symbol);
    }
  }
  return true;
}

ScannedPiece McuScanner::scan(const Data& data, std::size_t bit, std::size_t end) const {
  ScannedPiece piece;
  DcValues dc{};
  for (std::uint32_t mcus = 0, next_mark = 0; bit < data.bit_count(); ++mcus) {
    if (mcus == next_mark || bit >= end) {
      piece.marks.push_back(data.mark(bit, mcus, dc));
      next_mark += spacing_;
    }
    if (bit >= end)
      return piece;
    if (!pass_mcu(data, bit, dc))
      break;
  }
  piece.is_cut_short = true;
  return piece;
}

ScannedPiece McuScanner::scan_from(std::uint64_t bit, std::uint64_t end) const {
  const Data data(stream_, bit / 8, end);
  return scan(data, bit % 8, data.bit_at(end));
}

ScannedPiece McuScanner::scan_blindly(Extent piece) const {
  const Data data(stream_, piece.offset - std::min(blind_run_up, piece.offset - stream_.header.scan_start),
                  piece.end());
  const std::size_t start = std::min(data.bit_at(piece.offset), data.bit_count());
  std::size_t bit = 0;
  for (DcValues dc{}; bit < start;)
    if (!pass_mcu(data, bit, dc))
      ++bit;
  return scan(data, bit, data.bit_at(piece.end()));
}

} // namespace polyframe
