#pragma once

#include "edits/part.h"

// A view that is written alone has no MP tags. Its XMP then says where it stood, so that a join finds the baseline.

namespace polyframe::mp {

/// `metres` to the right of the base viewpoint.
void store_viewpoint(Metadata& metadata, double metres);
/// Moves that from the XMP to `as_read`.
void take_viewpoint(Part& view);

} // namespace polyframe::mp
