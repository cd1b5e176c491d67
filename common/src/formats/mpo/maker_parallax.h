#pragma once

#include "polyframe/frame.h"

// The screen plane of a pair, as in `Parallax::pixels`. MPF has no tag for it, so it is in the maker note of
// Fujifilm's and Nintendo's cameras, and else in XMP of our own.

namespace polyframe::mp {

/// From the metadata of a right view that is `width` wide.
[[nodiscard]] std::optional<double> stored_parallax(const Metadata& right, int width);
/// Changes nothing that already says so.
void store_parallax(Metadata& left, Metadata& right, double pixels, int width);

} // namespace polyframe::mp
