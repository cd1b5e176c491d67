#pragma once

#include "containers/ifd.h"

namespace polyframe {

struct MakerNote {
  Ifd photo;
  Field field;

  /// From the note's start to the end of the Exif data, since some notes understate their size.
  [[nodiscard]] ByteView bytes(const Bytes& exif) const { return ByteView(exif).from(field.value.offset); }
};

/// `exif` must outlive the result.
[[nodiscard]] std::optional<MakerNote> find_maker_note(const Bytes& exif);

} // namespace polyframe
