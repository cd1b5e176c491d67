#pragma once

#include "containers/ifd_writer.h"
#include "formats/mpo/mp_index.h"

namespace polyframe::mp {

struct IndexedImage {
  Entry entry;
  std::string unique_id;
};

/// The MPF segment of the first image. Its size does not depend on the entries' sizes and offsets.
[[nodiscard]] Bytes index_segment(std::span<const IndexedImage> images, std::optional<double> total,
                                  const Directory& attributes, ByteOrder order);
/// That of a later image; empty without tags.
[[nodiscard]] Bytes attribute_segment(Directory tags, ByteOrder order);

} // namespace polyframe::mp
