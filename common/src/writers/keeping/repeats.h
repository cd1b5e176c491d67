#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Hosts know one comment, as clean text, and one block each of Exif and XMP. While that is as it was read, this
/// brings back from the origin the comments' own bytes, and any further segments of these kinds.
void restore_repeats(Part& part, Planning& planning);

} // namespace polyframe
