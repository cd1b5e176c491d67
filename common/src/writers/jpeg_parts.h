#pragma once

#include "io/byte_view.h"
#include "writers/writing.h"

namespace polyframe {

/// One JPEG image of the file, with metadata that matches its pixels.
class JpegParts {
public:
  enum class Exif {
    none,      ///< Previews and maps take theirs from the picture.
    if_needed, ///< Without Exif, JFIF holds the resolution.
    always,
  };

  /// `part` gives the orientation, resolution and metadata.
  JpegParts(const Writing& writing, const Part& part, Size size, Writing::LazyPixels& pixels, Coded coded, Exif exif);

  [[nodiscard]] ByteOrder exif_order() const;
  [[nodiscard]] Metadata& metadata() { return metadata_; }

  struct Assembled {
    Bytes bytes;
    std::size_t marks_offset = 0;
  };
  /// `marks` is the MPF, Stim or JPS segment, which goes right behind Exif.
  /// `room` is for what the caller will append.
  [[nodiscard]] Assembled assemble(const Bytes& marks, std::size_t room = 0) const;

private:
  void renew_thumbnail(Writing::LazyPixels& pixels);

  Metadata metadata_;
  Coded coded_;
  Bytes jfif_;
};

} // namespace polyframe
