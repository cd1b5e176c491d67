#pragma once

#include "containers/xmp_packets.h"
#include "formats/document.h"

namespace polyframe::mp {

/// What an image after the first is: by its MP type, or else by what its own header says.
[[nodiscard]] Role role_of(std::uint32_t type, const Image& image);
/// The role that an XMP packet gives to its image.
[[nodiscard]] Role role_in_xmp(const XmpNode& xmp);
/// Adds the least that keeps the role of a depth map, a matte or an auxiliary image.
void add_role(XmpPackets& xmp, Role role);
/// Shows what the values of each gain map and depth map mean.
void add_map_properties(Document& document);

} // namespace polyframe::mp
