#pragma once

#include "writers/phone/trailer.h"

namespace polyframe {

/// An image of the file that a picture's XMP must tell of.
struct Companion {
  const Part* part = nullptr;
  phone::Item item;
  Bytes data; ///< For one that goes into the XMP itself.
};

/// What a file holds beside one picture.
struct Contents {
  const Trailer& trailer;
  std::uint64_t picture_padding = 0;  ///< The bytes between the picture and the first of `listed`.
  std::vector<Companion> listed = {}; ///< In the order of the file: a gain map, and the items of a directory.
  std::vector<Companion> in_xmp = {};
};

/// Makes the metadata of a picture point at all of this, and at nothing else.
void describe_contents(Metadata& metadata, const Part& picture, const Contents& contents, Planning& planning);

} // namespace polyframe
