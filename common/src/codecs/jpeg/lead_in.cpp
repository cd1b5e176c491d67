#include "codecs/jpeg/lead_in.h"

#include <algorithm>
#include <cstdlib>

namespace polyframe {
namespace {

using CodeWord = HuffmanCode::Word;

class CodeWriter {
public:
  void put(std::uint32_t bits, unsigned length) {
    pending_ = pending_ << length | (bits & ((1U << length) - 1));
    for (count_ += length; count_ >= 8; count_ -= 8) {
      bytes_.push_back(static_cast<std::uint8_t>(pending_ >> (count_ - 8)));
      if (bytes_.back() == 0xFF)
        bytes_.push_back(0);
    }
  }
  void put(CodeWord word, int value) {
    put(word.bits, word.length);
    put(value < 0 ? value - 1 : value, word.value_length());
  }

  /// How many bits of a byte have been written.
  [[nodiscard]] unsigned phase() const { return count_; }
  [[nodiscard]] Bytes take() { return std::move(bytes_); }

private:
  Bytes bytes_;
  std::uint32_t pending_ = 0;
  unsigned count_ = 0;
};

struct DcStep {
  CodeWord word;
  int difference = 0;
};

/// An optimised table has words only for the sizes of difference that its image needs.
std::optional<DcStep> step_towards(int wanted, const HuffmanCode& code) {
  std::optional<DcStep> best;
  for (const CodeWord& word : code.words()) {
    const int limit = 1 << word.value_length();
    const int difference = std::clamp(std::abs(wanted), limit / 2, limit - 1) * (wanted < 0 ? -1 : 1);
    if (!best || std::abs(wanted - difference) < std::abs(wanted - best->difference))
      best = {word, difference};
    if (difference == wanted)
      break;
  }
  return best;
}

template <class Test>
std::optional<CodeWord> shortest_word(const HuffmanCode& code, const Test& suits) {
  const auto found = std::ranges::find_if(code.words(), suits);
  return found != code.words().end() ? std::optional(*found) : std::nullopt;
}

/// Up to seven of these reach any bit of a byte, and leave room in their block.
bool shifts_phase(const CodeWord& word) {
  return word.whole_length() % 2 == 1 && word.value_length() > 0 && 1 + 7 * coefficients_of(word.symbol) < 64;
}

/// Flat blocks, but for `fillers` coefficients in the first.
std::optional<CodeWriter> write_lead_in(DcValues missing, std::uint32_t mcus, const McuCoding& coding, CodeWord filler,
                                        unsigned fillers) {
  CodeWriter writer;
  for (std::uint32_t mcu = 0; mcu < mcus; ++mcu)
    for (const McuCoding::Block& block : coding.blocks) {
      std::uint16_t& dc = missing[block.component];
      const std::optional<DcStep> step = step_towards(static_cast<std::int16_t>(dc), coding.dc_codes[block.dc]);
      const std::optional<CodeWord> end =
          shortest_word(coding.ac_codes[block.ac], [](const CodeWord& word) { return word.symbol == 0; });
      if (!step || !end)
        return std::nullopt;
      writer.put(step->word, step->difference);
      dc = static_cast<std::uint16_t>(dc - step->difference);
      for (; fillers > 0; --fillers)
        writer.put(filler, 0);
      writer.put(*end, 0);
    }
  return missing == DcValues{} ? std::optional(std::move(writer)) : std::nullopt;
}

} // namespace

std::optional<Bytes> lead_in_to(const McuMark& mark, std::uint32_t mcus, const McuCoding& coding) {
  const auto phase = static_cast<unsigned>(mark.bit % 8);
  std::optional<CodeWriter> writer = write_lead_in(mark.dc, mcus, coding, {}, 0);
  if (writer && writer->phase() != phase) {
    const std::optional<CodeWord> filler = shortest_word(coding.ac_codes[coding.blocks[0].ac], shifts_phase);
    if (!filler)
      return std::nullopt;
    unsigned fillers = 1;
    while ((writer->phase() + fillers * filler->whole_length()) % 8 != phase)
      ++fillers;
    writer = write_lead_in(mark.dc, mcus, coding, *filler, fillers);
  }
  if (!writer)
    return std::nullopt;
  writer->put(mark.byte, 8 - phase);
  return writer->take();
}

} // namespace polyframe
