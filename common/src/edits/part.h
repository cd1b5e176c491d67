#pragma once

#include "formats/document.h"
#include "polyframe/write.h"

namespace polyframe {

using SharedPixels = std::shared_ptr<const PixelBuffer>;

/// A JPEG image without its SOI and metadata.
struct Coded {
  std::shared_ptr<const Bytes> data;
  int channels = 3;
  const Image* origin = nullptr; ///< Set if this is an origin's own coded data.

  [[nodiscard]] bool is_whole() const;
};

/// How a frame relates to the one that was read.
struct Trace {
  std::optional<Origin> origin; ///< Set if the pixels, or the host, show that it was made from this frame.
  bool untouched = false;
  /// From a position as read to its place now. Without `origin` it is taken for a resize, and is unset if the shape
  /// has changed.
  std::optional<Affine> geometry;
};

/// A frame of the file to be: a copy of a given one, which the plan changes.
struct Part : FrameToWrite {
  std::optional<std::size_t> given;
  Trace trace;
  std::optional<Coded> coded;                     ///< The origin's, where it can stay.
  SourcePtr verbatim;                             ///< All bytes of an embedded image that can stay.
  SharedPixels held;                              ///< Saves reading the host's pixels again.
  std::function<SharedPixels(const Job&)> redraw; ///< Stands in for `read_rows`.

  [[nodiscard]] std::optional<std::string_view> property(Format format, std::string_view name) const;
  [[nodiscard]] std::optional<double> number(Format format, std::string_view name) const;
  /// A view of the file's pixels, after parallax or crop, and not the stored frame itself.
  [[nodiscard]] bool is_derived() const;
  /// The origin that has the size and the entry that this frame was read with. Its pixels are not compared.
  [[nodiscard]] const Origin* as_read() const;
  /// The properties of `format` that were not read from a file.
  [[nodiscard]] std::vector<Property> set_by_user(Format format) const;
};

struct Preview {
  Part part;
  std::uint32_t type = 0;       ///< Its class, as an MP type.
  bool is_made_anew = false;    ///< From its picture.
  std::optional<Size> unpadded; ///< The size of what it shows, where that is less than its own.
};

/// A picture, and the frames that are stored behind it.
struct Family {
  Part picture;
  std::vector<Part> maps;
  std::vector<Preview> previews;
};

[[nodiscard]] const Image& image_of(const Origin& origin);
/// Hosts may open a file more than once.
[[nodiscard]] bool is_same_file(const File& a, const File& b);

} // namespace polyframe
