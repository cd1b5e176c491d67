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

  /// `frame` gives the orientation, resolution and metadata; the size is that of `pixels`.
  JpegParts(Writing& writing, const FrameToWrite& frame, const PixelBuffer& pixels, Coded coded, Exif exif);

  [[nodiscard]] bool lossless() const { return coded_.origin != nullptr; }
  [[nodiscard]] ByteOrder exif_order() const;
  [[nodiscard]] Metadata& metadata() { return metadata_; }

  struct Assembled {
    Bytes bytes;
    std::size_t marks_offset = 0;
  };
  /// `marks` is the MPF, Stim or JPS segment, which goes right behind Exif.
  [[nodiscard]] Assembled assemble(Writing& writing, const Bytes& marks) const;

private:
  void renew_thumbnail(const PixelBuffer& pixels);

  Metadata metadata_;
  Coded coded_;
  Bytes jfif_;
};

} // namespace polyframe
