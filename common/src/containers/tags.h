#pragma once

#include "containers/ifd.h"

namespace polyframe {

struct Word {
  std::int64_t code;
  std::string_view text;
};

/// The word for a code, or "reserved (7)".
[[nodiscard]] std::string word_for(std::span<const Word> words, std::int64_t code);

/// A row of a format's tag table, which drives showing, checking and writing.
struct TagInfo {
  enum class Shown {
    numbers, ///< Separated by spaces; a rational of all ones, or with no denominator, is "unknown".
    code,    ///< One of `words`.
    text,
    dotted, ///< 0.1.0.0
    bytes,  ///< In hex.
    size,   ///< Bulk data, of which the format shows only the size.
    custom, ///< The format's own code shows it.
  };

  std::uint16_t id;
  std::string_view name;
  FieldType type;
  std::uint32_t count; ///< 0 is any.
  std::string_view clause;
  Shown shown = Shown::numbers;
  std::span<const Word> words = {}; ///< With `numbers`, the values that have a meaning of their own.
  std::string_view default_value = {};
};

/// The strings of a text field, joined by semicolons.
[[nodiscard]] std::string show_strings(std::string_view text);
[[nodiscard]] std::string show(const TagInfo& tag, const Value& value);
/// The reverse of `show`, for tags of one number, a code or bytes.
[[nodiscard]] std::optional<Value> parse(const TagInfo& tag, std::string_view text);

[[nodiscard]] const TagInfo& tag_info(std::span<const TagInfo> table, std::uint16_t id);

} // namespace polyframe
