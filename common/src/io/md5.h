#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace polyframe {

/// RFC 1321, as 32 upper-case hex digits. It names extended XMP, and secures nothing.
[[nodiscard]] std::string md5_hex(std::span<const std::uint8_t> bytes);

} // namespace polyframe
