#pragma once

#include <optional>

#include "polyframe/source.h"

namespace polyframe::mp {

/// The camera's setting, as in `Parallax::pixels`, from the Exif data of a right view that is `width` wide.
[[nodiscard]] std::optional<double> maker_parallax(const Bytes& exif, int width);
/// Makes a setting that counts pixels follow a resize.
void scale_maker_parallax(Bytes& exif, double factor);

} // namespace polyframe::mp
