#include "io/base64.h"

#include <algorithm>
#include <array>

namespace polyframe {
namespace {

constexpr std::string_view base64_alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

constexpr auto base64_values = [] {
  std::array<int, 256> values{};
  values.fill(-1);
  for (int value = 0; const char digit : base64_alphabet)
    values.at(static_cast<unsigned char>(digit)) = value++;
  return values;
}();

int base64_value(char digit) {
  return base64_values[static_cast<unsigned char>(digit)];
}

class Base64Source final : public Source {
public:
  explicit Base64Source(std::string text) : digits_(std::move(text)) {
    std::erase_if(digits_, [](char digit) { return base64_value(digit) < 0; });
  }

  [[nodiscard]] std::string name() const override { return ""; }
  [[nodiscard]] std::uint64_t size() const override { return digits_.size() * 3 / 4; }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    const std::size_t count = std::min<std::uint64_t>(into.size(), size() - std::min(offset, size()));
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t bit = 8 * (offset + i);
      const int twelve_bits = base64_value(digits_[bit / 6]) << 6 | base64_value(digits_[bit / 6 + 1]);
      into[i] = static_cast<std::uint8_t>(twelve_bits >> (4 - bit % 6));
    }
    return count;
  }

private:
  std::string digits_;
};

} // namespace

std::string to_base64(std::span<const std::uint8_t> bytes) {
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t bit = 0; bit < 8 * bytes.size(); bit += 6) {
    const int sixteen_bits = bytes[bit / 8] << 8 | (bit / 8 + 1 < bytes.size() ? bytes[bit / 8 + 1] : 0);
    text += base64_alphabet[sixteen_bits >> (10 - bit % 8) & 63];
  }
  text.resize((text.size() + 3) / 4 * 4, '=');
  return text;
}

SourcePtr base64_source(std::string text) {
  return std::make_shared<Base64Source>(std::move(text));
}

} // namespace polyframe
