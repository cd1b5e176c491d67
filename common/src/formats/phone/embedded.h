#pragma once

#include "formats/phone/directory.h"
#include "formats/reading.h"

// Images that are not in the MP index: the items of a directory, and those in XMP.

namespace polyframe::phone {

enum class Storage { appended, xmp };

/// Where a frame was stored, by its properties.
struct Embedding {
  Storage storage = Storage::appended;
  Item item;

  /// Unset for an image of the MP index.
  [[nodiscard]] static std::optional<Embedding> of(const Frame& frame);
};

/// The XMP property that holds such an image.
[[nodiscard]] XmpName xmp_slot(Semantic semantic);

/// Adds them to a document whose images are those of the MP index. `picture` is the one that the file begins with.
void add_embedded_images(Reading& reading, Document& document, std::size_t picture, Ending& ending);

} // namespace polyframe::phone
