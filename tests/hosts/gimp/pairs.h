#pragma once

#include "fixtures/phone_builder.h"

namespace gimp {

/// A flat scene that lies 16 pixels, or 5%, further right in the left eye, and `drop` pixels lower in the right.
[[nodiscard]] fixtures::Picture wall(int eye, int drop = 0);
/// The percentage in the second image's maker note.
[[nodiscard]] double fujifilm_parallax(const fixtures::Bytes& mpo);

[[nodiscard]] fixtures::Picture mirrored(const fixtures::Picture& picture);
[[nodiscard]] fixtures::Picture turned_clockwise(const fixtures::Picture& picture);

/// Red from the left eye, green and blue from the right.
[[nodiscard]] fixtures::Picture colour_anaglyph(const fixtures::Picture& left, const fixtures::Picture& right);

/// What `djpeg` makes of each image of an MP file.
[[nodiscard]] std::vector<fixtures::Picture> mp_pictures(const fixtures::Bytes& mpo);

/// The first column of the white bar that `add-caption` draws, in a picture that has no other white in that row.
[[nodiscard]] int caption_column(const fixtures::Picture& picture, int row = 208);

} // namespace gimp
