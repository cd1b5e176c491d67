#pragma once

#include "containers/tags.h"
#include "edits/part.h"

// A tag that a user sets is written, or refused with the reason.

namespace polyframe {

/// The properties of `format` that were not read from a file.
[[nodiscard]] std::vector<Property> set_by_user(const Part& part, Format format);
[[nodiscard]] std::optional<Property> user_tag(const Part& part, Format format, std::string_view name);
[[noreturn]] void refuse_tag(const Property& set, std::string_view reason);

struct NumberRange {
  double least;
  double most;
};

/// Also takes "reserved (7)". Refuses what is no value of the tag, or is outside its type's range or `range`.
[[nodiscard]] Value parse_user_tag(const TagInfo& tag, const Property& set, std::optional<NumberRange> range = {});
/// The value that `show` gave this text for, reserved codes too, or a word's code as a number.
[[nodiscard]] std::optional<Value> parse_shown(const TagInfo& tag, std::string_view text);
[[nodiscard]] bool is_hex(std::string_view text);
[[nodiscard]] const TagInfo* find_tag(std::span<const TagInfo> table, std::string_view name);

} // namespace polyframe
