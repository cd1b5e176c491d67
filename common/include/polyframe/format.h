#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "polyframe/source.h"

namespace polyframe {

enum class Format { mpo, ssi, ciff, tiffep, miaf };

struct Magic {
  std::size_t offset;
  std::string_view text;
};

/// What a host needs to register a format. Every string ends in a NUL.
struct FormatInfo {
  Format format;
  std::string_view name;       ///< "MPO"
  std::string_view lower_name; ///< "mpo"
  std::string_view description;
  std::string_view mime_type;
  std::span<const std::string_view> extensions; ///< Those that are ours alone: lower case, no dot.
  std::span<const Magic> magics;                ///< Fixed-offset signatures, where the format has any.
  bool writable;
};

[[nodiscard]] std::span<const FormatInfo> formats();
[[nodiscard]] const FormatInfo& format_info(Format format);

/// Whether a path ends in one of the format's extensions, in any letter case.
[[nodiscard]] bool is_named_as(Format format, std::string_view path);
/// False if a file's first kilobyte rules the format out. It spares a host that asks format by format most looks.
[[nodiscard]] bool may_start(Format format, std::span<const std::uint8_t> header);

/// The format of a file that should open with Polyframe unasked. Ordinary JPEG and TIFF files, DNG, GeoTIFF,
/// and `.jpg` files whose MP index lists a single view have none. Reads headers only and never calls `size()`.
[[nodiscard]] std::optional<Format> identify(const Source& source) noexcept;
/// The format that `File::open` would take a file for; unset for one of another kind. Throws if reading fails.
[[nodiscard]] std::optional<Format> format_of(const Source& source);

} // namespace polyframe
