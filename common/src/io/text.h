#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "polyframe/geometry.h"

namespace polyframe {

/// Plain decimals with no exponent, whatever the locale: ten significant digits, or those that a float has.
[[nodiscard]] std::string decimal(double value);
[[nodiscard]] std::string decimal(float value);
[[nodiscard]] std::string hex(std::uint64_t value, int digits);
[[nodiscard]] std::string hex(std::span<const std::uint8_t> bytes);

/// These take the whole text or nothing.
[[nodiscard]] std::optional<std::int64_t> parse_integer(std::string_view text, int base = 10);
[[nodiscard]] std::optional<double> parse_decimal(std::string_view text);

[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] std::string join(const std::vector<std::string>& parts, std::string_view separator);

void add_text(std::string& to, std::string_view text);
void add_text(std::string& to, Size size);
void add_text(std::string& to, std::integral auto number) {
  to += std::to_string(number);
}

template <class... Parts>
[[nodiscard]] std::string concat(const Parts&... parts) {
  std::string text;
  (add_text(text, parts), ...);
  return text;
}

} // namespace polyframe
