#pragma once

#include "containers/xmp_packets.h"

namespace polyframe::phone {

/// From the map's own header. Older iPhones keep the headroom in the picture's maker note.
[[nodiscard]] std::optional<GainMap> read_gain_map(const Metadata& map, const Bytes& picture_exif);
/// As Apple's XMP for Apple's maps, and as that of Ultra HDR for all others.
void add_gain_map(XmpPackets& xmp, const GainMap& map);

[[nodiscard]] std::vector<Property> properties_of(const GainMap& map);
/// The reverse, for frames that come back from a host.
[[nodiscard]] std::optional<GainMap> gain_map_in_properties(const Frame& frame);

} // namespace polyframe::phone
