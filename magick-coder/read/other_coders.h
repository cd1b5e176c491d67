#pragma once

#include "input.h"

// Files with our extensions that are not ours, and that the host could read before we took the names.

namespace polyframe::magick {

/// A picture of another format that is named .mpo or .ssi. Null if it is not.
[[nodiscard]] ImageListPtr read_misnamed(const Job& job, const Input& input);
/// Raw data of another kind that is named .crw or .kdc. Null if the host cannot read it either.
[[nodiscard]] ImageListPtr read_other_raw(const Job& job, const Input& input);

} // namespace polyframe::magick
