#pragma once

#include <array>
#include <string_view>

#include "polyframe/geometry.h"
#include "polyframe/limits.h"

namespace polyframe {

using Limit = std::uint32_t Limits::*;

struct LimitInfo {
  Limit member;
  std::string_view option;
  std::string_view variable;
  std::string_view description;
  std::string_view default_value;
};

inline constexpr std::array<LimitInfo, 5> limit_table{{
    {&Limits::frames, "max-frames", "POLYFRAME_MAX_FRAMES", "Most frames in a file", "4096"},
    {&Limits::megapixels, "max-megapixels", "POLYFRAME_MAX_MEGAPIXELS", "Most megapixels in a frame", "500"},
    {&Limits::depth, "max-depth", "POLYFRAME_MAX_DEPTH", "Deepest nesting of heaps or IFDs", "16"},
    {&Limits::scans, "max-scans", "POLYFRAME_MAX_SCANS", "Most scans in a JPEG image", "100"},
    {&Limits::metadata_mib, "max-metadata-mib", "POLYFRAME_MAX_METADATA_MIB", "Most MiB of metadata in a file", "256"},
}};

/// Throws `ErrorKind::option`, naming `setting`, unless `value` is a whole number that a limit can take.
[[nodiscard]] std::uint32_t parse_limit(std::string_view setting, std::string_view value);

/// Throws `ErrorKind::limit` with the way to raise it, if `amount` is past the limit.
void enforce(const Limits& limits, Limit limit, std::uint64_t amount, std::string_view unit);
void enforce_pixels(const Limits& limits, std::int64_t width, std::int64_t height);

/// The metadata that one file has claimed so far.
class Budget {
public:
  explicit Budget(const Limits& limits) : limits_(limits) {}

  [[nodiscard]] const Limits& limits() const { return limits_; }
  void spend(std::uint64_t bytes);

private:
  Limits limits_;
  std::uint64_t spent_ = 0;
};

} // namespace polyframe
