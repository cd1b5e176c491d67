#pragma once

#include "containers/ifd.h"

namespace polyframe::ep {

/// Whether a file that has the TIFF/EP tag is better left to the host's own readers. Editors copy that tag from a
/// raw file into ordinary TIFF files, of which we may show less, or other values, than a TIFF reader does.
[[nodiscard]] bool is_for_other_readers(const Ifd& first);

} // namespace polyframe::ep
