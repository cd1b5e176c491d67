#pragma once

#include <string>

#include "io/sources.h"

namespace polyframe {

[[nodiscard]] std::string to_base64(std::span<const std::uint8_t> bytes);
/// Decodes only what is read. Characters outside the alphabet, such as line ends, are passed over.
[[nodiscard]] SourcePtr base64_source(std::string text);

} // namespace polyframe
