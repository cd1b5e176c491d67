#include "io/md5.h"

#include <array>
#include <bit>
#include <cmath>

#include "io/byte_view.h"
#include "io/text.h"

namespace polyframe {

std::string md5_hex(std::span<const std::uint8_t> bytes) {
  Bytes message(bytes.begin(), bytes.end());
  message.push_back(0x80);
  message.resize((message.size() + 7) / 64 * 64 + 56);
  append_number(message, 8 * bytes.size(), 8, ByteOrder::little);

  std::array<std::uint32_t, 64> sines{};
  for (std::size_t i = 0; i < sines.size(); ++i)
    sines[i] = static_cast<std::uint32_t>(std::abs(std::sin(static_cast<double>(i + 1))) * 0x1p32);
  constexpr std::array rotations{7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21};
  std::array<std::uint32_t, 4> state{0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
  for (ByteView rest(message, ByteOrder::little); rest.size() > 0; rest = rest.from(64)) {
    std::array<std::uint32_t, 4> step = state;
    for (std::size_t i = 0; i < sines.size(); ++i) {
      const auto [a, b, c, d] = step;
      const std::array mixes{(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)};
      const std::array words{i, 5 * i + 1, 3 * i + 5, 7 * i};
      const std::uint32_t sum = a + mixes[i / 16] + sines[i] + rest.u32(words[i / 16] % 16 * 4);
      step = {d, b + std::rotl(sum, rotations[i / 16 * 4 + i % 4]), b, c};
    }
    for (std::size_t i = 0; i < state.size(); ++i)
      state[i] += step[i];
  }
  Bytes digest;
  for (const std::uint32_t word : state)
    append_number(digest, word, 4, ByteOrder::little);
  return hex(digest);
}

} // namespace polyframe
