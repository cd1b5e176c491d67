#pragma once

#include <cstring>
#include <span>
#include <string_view>

#include "polyframe/error.h"
#include "polyframe/source.h"

namespace polyframe {

enum class ByteOrder { little, big };

/// Bytes that are read with a bounds check, in one byte order.
class ByteView {
public:
  ByteView(std::span<const std::uint8_t> bytes, ByteOrder order = ByteOrder::big) : bytes_(bytes), order_(order) {}

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  [[nodiscard]] std::span<const std::uint8_t> bytes() const { return bytes_; }
  [[nodiscard]] std::string_view text() const { return {reinterpret_cast<const char*>(bytes_.data()), size()}; }
  [[nodiscard]] bool holds(std::uint64_t at, std::uint64_t count) const { return at <= size() && count <= size() - at; }

  [[nodiscard]] ByteView sub(std::uint64_t at, std::uint64_t count) const {
    if (!holds(at, count))
      throw Error(ErrorKind::damaged, "a field runs past the end of its record");
    return {bytes_.subspan(at, count), order_};
  }
  [[nodiscard]] ByteView from(std::uint64_t at) const { return sub(at, size() - at); }

  [[nodiscard]] std::uint64_t number(std::uint64_t at, std::size_t width) const {
    const auto digits = sub(at, width).bytes_;
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < width; ++i)
      value = value << 8 | digits[order_ == ByteOrder::big ? i : width - 1 - i];
    return value;
  }
  [[nodiscard]] std::uint8_t u8(std::uint64_t at) const { return static_cast<std::uint8_t>(number(at, 1)); }
  [[nodiscard]] std::uint16_t u16(std::uint64_t at) const { return static_cast<std::uint16_t>(number(at, 2)); }
  [[nodiscard]] std::uint32_t u32(std::uint64_t at) const { return static_cast<std::uint32_t>(number(at, 4)); }
  [[nodiscard]] std::int16_t s16(std::uint64_t at) const { return static_cast<std::int16_t>(u16(at)); }
  [[nodiscard]] std::int32_t s32(std::uint64_t at) const { return static_cast<std::int32_t>(u32(at)); }
  [[nodiscard]] float f32(std::uint64_t at) const {
    const std::uint32_t bits = u32(at);
    float value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }

private:
  std::span<const std::uint8_t> bytes_;
  ByteOrder order_;
};

inline void put_number(Bytes& in, std::size_t at, std::uint64_t value, std::size_t width, ByteOrder order) {
  for (std::size_t i = 0; i < width; ++i)
    in.at(at + (order == ByteOrder::big ? width - 1 - i : i)) = static_cast<std::uint8_t>(value >> (8 * i));
}

inline void append_number(Bytes& to, std::uint64_t value, std::size_t width, ByteOrder order) {
  to.resize(to.size() + width);
  put_number(to, to.size() - width, value, width, order);
}

void append(Bytes& to, std::span<const std::uint8_t> more);
void append(Bytes& to, std::string_view more);
[[nodiscard]] Bytes to_bytes(std::string_view text);

} // namespace polyframe
