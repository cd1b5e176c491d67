#pragma once

#include "host.h"

// Where an image came from. The note is an artifact, which follows an image through every operation and which no
// image format stores. `json:` prints it, even after `-strip`, so it holds nothing but a few numbers.

namespace polyframe::magick {

struct Provenance {
  std::uint64_t input = 0;       ///< For `recall_input`.
  std::size_t frame = 0;         ///< Among the frames that were shown.
  std::size_t quality = 0;       ///< The reader's estimate, to tell it from a quality that the user sets later.
  std::uint64_t fingerprint = 0; ///< Of the pixels as read, if they are those of an undamaged, whole JPEG.
};

void note_provenance(Image* image, const Provenance& provenance);
/// Unset for an image that another coder read.
[[nodiscard]] std::optional<Provenance> provenance_of(const Image* image);

} // namespace polyframe::magick
