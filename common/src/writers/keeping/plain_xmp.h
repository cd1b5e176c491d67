#pragma once

#include "edits/part.h"

namespace polyframe {

/// Whether text is binary data in Base64 or the like, and could hold a picture.
[[nodiscard]] bool is_opaque(std::string_view text);

/// Removes each packet that cannot be read to its end, and from the others each property that is opaque.
/// Images that were read as frames stay, for those frames to decide. `losses` gets what a user may miss.
void keep_plain_xmp(Part& part, std::vector<std::string>& losses);

} // namespace polyframe
