#pragma once

#include "edits/planning.h"

namespace polyframe {

/// For a frame whose picture has changed: keeps only the metadata that is read to its end and holds no picture.
/// Previews go without a word, as the Exif thumbnail is made anew without one. One notice names the rest.
void keep_what_is_understood(Part& part, Planning& planning);

} // namespace polyframe
