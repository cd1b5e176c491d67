#include "containers/tags.h"

#include <algorithm>

#include "containers/ifd_writer.h"
#include "io/text.h"
#include "polyframe/frame.h"

namespace polyframe {
namespace {

using Shown = TagInfo::Shown;

const Word* find_word(std::span<const Word> words, double code) {
  const auto found = std::ranges::find_if(words, [&](Word word) { return static_cast<double>(word.code) == code; });
  return found == words.end() ? nullptr : &*found;
}

std::string show_number(const TagInfo& tag, const Value& value, std::size_t index) {
  if (size_of(value.type) == 8 && value.view().number(8 * index, 8) == UINT64_MAX)
    return "unknown";
  const double number = value.number(index);
  if (const Word* word = find_word(tag.words, number))
    return std::string(word->text);
  const std::string digits = value.type == FieldType::f32 ? decimal(static_cast<float>(number)) : decimal(number);
  return tag.shown == Shown::code ? concat("reserved (", digits, ")") : digits;
}

std::optional<Value> parse_bytes(std::string_view text) {
  Bytes bytes;
  for (; text.size() >= 2; text.remove_prefix(2)) {
    const auto byte = parse_integer(text.substr(0, 2), 16);
    if (!byte)
      return std::nullopt;
    bytes.push_back(static_cast<std::uint8_t>(*byte));
  }
  return bytes.empty() ? std::nullopt : std::optional(data_value(std::move(bytes)));
}

} // namespace

std::string word_for(std::span<const Word> words, std::int64_t code) {
  const Word* word = find_word(words, static_cast<double>(code));
  return word != nullptr ? std::string(word->text) : concat("reserved (", code, ")");
}

std::string show_strings(std::string_view text) {
  std::vector<std::string> parts;
  while (!text.empty() && text.front() != '\0') {
    parts.push_back(clean_text(text));
    text.remove_prefix(std::min(text.find('\0'), text.size() - 1) + 1);
  }
  return join(parts, "; ");
}

std::string show(const TagInfo& tag, const Value& value) {
  if (tag.shown == Shown::bytes)
    return hex(value.bytes);
  if (value.type == FieldType::ascii || (tag.shown == Shown::text && size_of(value.type) == 1))
    return show_strings(value.view().text());

  constexpr std::size_t most_shown = 256; // Enough for any pattern or table; strip offsets run to thousands.
  std::vector<std::string> numbers;
  for (std::size_t i = 0; i < std::min(value.count(), most_shown); ++i)
    numbers.push_back(show_number(tag, value, i));
  if (value.count() > most_shown)
    numbers.push_back(concat("and ", value.count() - most_shown, " more"));
  return join(numbers, tag.shown == Shown::dotted ? "." : " ");
}

std::optional<Value> parse(const TagInfo& tag, std::string_view text) {
  if (tag.shown == Shown::bytes)
    return parse_bytes(text);
  if (const auto word = std::ranges::find(tag.words, text, &Word::text); word != tag.words.end())
    return number_value(tag.type, {static_cast<double>(word->code)});
  if (text == "unknown" && size_of(tag.type) == 8)
    return Value{tag.type, ByteOrder::big, Bytes(8, 0xFF)};
  const auto number = tag.shown == Shown::numbers ? parse_decimal(text) : std::nullopt;
  return number ? std::optional(number_value(tag.type, {*number})) : std::nullopt;
}

const TagInfo& tag_info(std::span<const TagInfo> table, std::uint16_t id) {
  return *std::ranges::find(table, id, &TagInfo::id);
}

} // namespace polyframe
