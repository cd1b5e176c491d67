#include "io/budget.h"

#include <cstdlib>

#include "io/text.h"
#include "polyframe/error.h"
#include "polyframe/frame.h"

namespace polyframe {

std::uint32_t parse_limit(std::string_view setting, std::string_view value) {
  const auto number = parse_integer(value);
  if (!number || *number < 1 || *number > UINT32_MAX)
    throw Error(ErrorKind::option,
                concat("'", clean_text(value), "' is not a value of ", setting, "; use a whole number from 1"));
  return static_cast<std::uint32_t>(*number);
}

Limits Limits::from_environment() {
  Limits limits;
  for (const LimitInfo& info : limit_table)
    if (const char* value = std::getenv(info.variable.data()); value != nullptr && *value != '\0')
      limits.*info.member = parse_limit(info.variable, value);
  return limits;
}

void enforce(const Limits& limits, Limit limit, std::uint64_t amount, std::string_view unit) {
  if (amount <= limits.*limit)
    return;
  const LimitInfo& info = *std::ranges::find(limit_table, limit, &LimitInfo::member);
  throw Error(ErrorKind::limit, concat(amount, " ", unit, " is over the limit of ", limits.*limit,
                                       "; raise it with the option ", info.option, " or with ", info.variable));
}

void enforce_pixels(const Limits& limits, std::int64_t width, std::int64_t height) {
  const std::uint64_t pixels = static_cast<std::uint64_t>(width) * static_cast<std::uint64_t>(height);
  enforce(limits, &Limits::megapixels, (pixels + 999'999) / 1'000'000, concat("megapixels (", width, "x", height, ")"));
  constexpr std::int64_t longest_side = 1 << 24; // Keeps a row's bytes, and sums of sides, within an int.
  if (width > longest_side || height > longest_side)
    throw Error(ErrorKind::unsupported, concat("a side of ", std::max(width, height), " pixels is too long"));
}

void Budget::spend(std::uint64_t bytes) {
  spent_ += bytes;
  enforce(limits_, &Limits::metadata_mib, (spent_ + (1 << 20) - 1) >> 20, "MiB of metadata");
}

} // namespace polyframe
