#pragma once

#include "compat/gimp.h"
#include "polyframe/frame.h"

namespace polyframe::gimp {

/// Replaces the tags of `into` by the Exif, XMP and IPTC of `metadata`. False if Exiv2 cannot read them.
bool load_tags(GimpMetadata* into, const Metadata& metadata);

/// Null unless the data is a valid profile that an image of this type can have.
[[nodiscard]] Owned<GimpColorProfile> profile_for(GimpImageBaseType type, const Bytes& icc);

[[nodiscard]] Resolution resolution_of(Image image);
void set_resolution(Image image, const Resolution& resolution);

} // namespace polyframe::gimp
