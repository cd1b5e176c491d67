#include <algorithm>

#include "platform/shift_jis.h"
#include "polyframe/frame.h"

namespace polyframe {
namespace {

std::optional<std::u32string> from_utf8(std::string_view text) {
  std::u32string characters;
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at++]);
    const int following = lead < 0x80 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    if ((lead >= 0x80 && lead < 0xC2) || lead > 0xF4 || text.size() - at < static_cast<std::size_t>(following))
      return std::nullopt;
    char32_t code = following == 0 ? lead : lead & (0x3F >> following);
    for (int i = 0; i < following; ++i) {
      const auto next = static_cast<unsigned char>(text[at++]);
      if ((next & 0xC0) != 0x80)
        return std::nullopt;
      code = code << 6 | (next & 0x3F);
    }
    const bool overlong = (following == 2 && code < 0x800) || (following == 3 && code < 0x10000);
    if (overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
      return std::nullopt;
    characters += code;
  }
  return characters;
}

std::optional<std::u32string> from_shift_jis(std::string_view text) {
  // Kana and common kanji start with bytes that Latin-1 text never has. Without one, "é" would read as a kanji.
  const auto telling = [](unsigned char byte) { return byte >= 0x81 && byte <= 0x9F; };
  if (std::ranges::none_of(text, telling))
    return std::nullopt;
  const std::optional<std::string> converted = shift_jis_as_utf8(text);
  return converted ? from_utf8(*converted) : std::nullopt;
}

std::u32string decode(std::string_view text) {
  if (auto characters = from_utf8(text))
    return *characters;
  if (auto characters = from_shift_jis(text))
    return *characters;
  std::u32string latin1;
  for (const unsigned char byte : text)
    latin1 += byte;
  return latin1;
}

/// Control characters, and those that break lines, reorder text or are illegal in XML.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

void append_utf8(std::string& to, char32_t code) {
  const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  to += static_cast<char>(following == 0 ? code : (0xFF80 >> following) | code >> (6 * following));
  for (int i = following - 1; i >= 0; --i)
    to += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

} // namespace

std::string clean_text(std::string_view text) {
  std::string clean;
  for (const char32_t code : decode(text.substr(0, text.find('\0'))))
    append_utf8(clean, is_control(code) ? U' ' : code);
  clean.erase(clean.find_last_not_of(' ') + 1);
  return clean;
}

} // namespace polyframe
