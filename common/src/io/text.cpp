#include "io/text.h"

#include <array>
#include <charconv>
#include <cmath>

namespace polyframe {
namespace {

template <class Real>
std::string shortest_fixed(Real value) {
  if (!std::isfinite(value))
    return "unknown";
  std::array<char, 400> digits{};
  char* first = digits.data();
  const Real unsigned_zero = value + Real{0};
  return {first, std::to_chars(first, first + digits.size(), unsigned_zero, std::chars_format::fixed).ptr};
}

template <class Number, class... How>
std::optional<Number> parse(std::string_view text, How... how) {
  if (text.starts_with('+'))
    text.remove_prefix(1);
  Number value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value, how...);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

} // namespace

std::string decimal(double value) {
  std::array<char, 32> digits{};
  char* first = digits.data();
  const char* end = std::to_chars(first, first + digits.size(), value, std::chars_format::scientific, 9).ptr;
  std::from_chars(first, end, value);
  return shortest_fixed(value);
}

std::string decimal(float value) {
  return shortest_fixed(value);
}

std::string hex(std::uint64_t value, int digits) {
  std::string text;
  while (digits-- > 0)
    text += "0123456789ABCDEF"[value >> (4 * digits) & 15];
  return text;
}

std::string hex(std::span<const std::uint8_t> bytes) {
  std::string text;
  for (const std::uint8_t byte : bytes)
    text += hex(byte, 2);
  return text;
}

std::optional<std::int64_t> parse_integer(std::string_view text, int base) {
  return parse<std::int64_t>(text, base);
}

std::optional<double> parse_decimal(std::string_view text) {
  const auto value = parse<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    if (letter >= 'A' && letter <= 'Z')
      letter = static_cast<char>(letter - 'A' + 'a');
  return lower;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts)
    text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

void add_text(std::string& to, std::string_view text) {
  to += text;
}

void add_text(std::string& to, Size size) {
  to += concat(size.width, "x", size.height);
}

} // namespace polyframe
