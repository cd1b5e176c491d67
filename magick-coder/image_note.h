#pragma once

#include "host.h"

// What the reader leaves on an image for the writer. It is an artifact, which follows an image through every operation
// and which no image format stores. `json:` prints it, even after `-strip`, so the file's digest is not in it.

namespace polyframe::magick {

struct ImageNote {
  std::uint64_t input = 0;       ///< For `recall_input`.
  std::ptrdiff_t frame = -1;     ///< As in `Provenance`; negative if the frame has none.
  std::size_t quality = 0;       ///< The reader's estimate, to tell it from a quality that the user sets later.
  std::uint64_t fingerprint = 0; ///< Of the pixels as read, if they are those of an undamaged, whole JPEG.
};

void leave_note(Image* image, const ImageNote& note);
/// Unset for an image that another coder read.
[[nodiscard]] std::optional<ImageNote> note_of(const Image* image);

} // namespace polyframe::magick
