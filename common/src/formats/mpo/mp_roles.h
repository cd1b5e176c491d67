#pragma once

#include "formats/document.h"

namespace polyframe::mp {

/// What an image after the first is: by its MP type, or else by what its own header says.
[[nodiscard]] Role role_of(std::uint32_t type, const Image& image);
/// The role that an XMP packet gives to its image.
[[nodiscard]] Role role_in_xmp(std::string_view xmp);
/// The least XMP that keeps a role; empty where the MP type does that.
[[nodiscard]] std::string xmp_for(Role role);

} // namespace polyframe::mp
